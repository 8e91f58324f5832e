#pragma once
// The keys that methods share: `batch`, `estimator`, `local_steps`, `weights` and `compression`.

#include <memory>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// Those that suit a type. A user's parameter of the same name keeps its own meaning.
std::vector<Key> option_keys(const AlgorithmType& type);

/// The model as this algorithm has it: a copy with its options, if it has any.
std::shared_ptr<const Model> with_options(const std::shared_ptr<const Model>& model,
                                          const Node& algorithm, const AlgorithmType& type,
                                          Remarks& remarks);

}  // namespace gossipsim
