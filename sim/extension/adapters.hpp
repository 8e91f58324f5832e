#pragma once
// The installed interface, as the scenario layer knows its own types.

#include <gossipsim/program.hpp>

#include "sim/algorithms/algorithm.hpp"
#include "sim/scenario/problem.hpp"

namespace gossipsim {

AlgorithmType adapt(const api::ProtocolType& type);
ProblemRecipe adapt(const api::ProblemType& type);

/// The declaration of a user's type. Throws std::invalid_argument for a name that cannot be used.
Variant declare(const std::string& name, const std::string& help,
                const std::vector<api::Parameter>& parameters, std::vector<Key> own_keys);
api::Values values_of(const std::vector<api::Parameter>& parameters,
                      const std::function<const Node&(const std::string&)>& node_named);

}  // namespace gossipsim
