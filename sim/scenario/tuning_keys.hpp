#pragma once
// The key `tune`, of a scenario and of an algorithm.

#include <map>
#include <optional>
#include <string>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/search_space.hpp"

namespace gossipsim {

Shape tuning_shape();
/// Gives an algorithm its `tune`, unless a user's method has its own use for that name.
void add_tuning_key(Variant& algorithm);
/// The `tune` of a resolved algorithm; null if it has none.
const Node* tuning_of(const Node& algorithm, const Variant& declaration);

/// Nothing if the algorithm is not tuned. `setup` must have settled its `auto` steps.
std::optional<SearchSpace> read_search_space(const Node& scenario, const Node& algorithm,
                                             const AlgorithmType& type, const Setup& setup);

/// For each step of a resolved algorithm: auto, given or tuned.
std::map<std::string, std::string> origins_of_steps(const Node& algorithm,
                                                    const AlgorithmType& type,
                                                    const std::optional<SearchSpace>& search);

}  // namespace gossipsim
