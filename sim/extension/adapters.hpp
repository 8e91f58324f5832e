#pragma once
// The installed interface, as the scenario layer knows its own types. What is adapted must outlive
// the result.

#include <string>
#include <vector>

#include <gossipsim/graph.hpp>
#include <gossipsim/program.hpp>

#include "sim/extension/fresh_costs.hpp"
#include "sim/scenario/catalog.hpp"

namespace gossipsim {

/// These throw std::invalid_argument for a name that cannot be used.
Additions adapt(const api::Extensions& extensions);
AlgorithmType adapt(const api::ProtocolType& type);
ProblemRecipe adapt(const api::ProblemType& type, const CostCopier& copy = {});
Measure adapt(const api::MeasureType& type, api::Values parameters);
void check_measure_name(const std::string& name);

/// For a type with `make`, and for one with `make_rounds`.
Launcher launch_user_protocol(Setup& setup, const api::ProtocolType& type, api::Values values);
Launcher launch_user_rounds(Setup& setup, const api::ProtocolType& type, api::Values values);

/// Throws InputError if its lists do not fit together.
GraphDraft adapt(const api::GraphData& graph);

/// The declaration of a user's type.
Variant declare(const std::string& name, const std::string& help,
                const std::vector<api::Parameter>& parameters, std::vector<Key> own_keys);

}  // namespace gossipsim
