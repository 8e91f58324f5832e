#pragma once
// The installed interface, as the scenario layer knows its own types. What is adapted must outlive
// the result.

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <gossipsim/graph.hpp>
#include <gossipsim/program.hpp>

#include "sim/extension/fresh_costs.hpp"
#include "sim/extension/own_objects.hpp"
#include "sim/scenario/catalog.hpp"

namespace gossipsim {

/// Makes the type of a method for one set of values, once they are known.
using Specializer = std::function<std::shared_ptr<const api::ProtocolType>(const api::Setting&,
                                                                           const api::Values&)>;

/// A measure that may give a number, or several by name.
struct OpenMeasure {
  using Parts = std::vector<std::pair<std::string, double>>;

  std::string name;
  api::Better better;
  std::function<std::variant<double, Parts>(const api::Observation&)> of;
};

/// These throw std::invalid_argument for a name that cannot be used.
Additions adapt(const api::Extensions& extensions);
AlgorithmType adapt(const api::ProtocolType& type, const Specializer& specialize = {});
ProblemRecipe adapt(const api::ProblemType& type, const CostCopier& copy = {});
ProblemRecipe adapt(const api::ModelType& type, const ClassFacts<api::Model>& facts = {});
PenaltyRecipe adapt(const api::PenaltyType& type, const ClassFacts<api::Penalty>& facts = {});
Measure adapt(const api::MeasureType& type, api::Values parameters);
void check_measure_name(const std::string& name);
/// It keeps a copy. A name that cannot be used is an InputError here.
Measure adapt(const OpenMeasure& measure);

/// For a type with `make`, and for one with `make_rounds`.
Launcher launch_user_protocol(Setup& setup, std::shared_ptr<const api::ProtocolType> type,
                              api::Values values);
Launcher launch_user_rounds(Setup& setup, std::shared_ptr<const api::ProtocolType> type,
                            api::Values values);

/// Throws InputError if its lists do not fit together.
GraphDraft adapt(const api::GraphData& graph);

/// The declaration of a user's type.
Variant declare(const std::string& name, const std::string& help,
                const std::vector<api::Parameter>& parameters, std::vector<Key> own_keys);
/// For any type but a method's.
void refuse_automatic(const std::vector<api::Parameter>& parameters);
api::Values values_in(const Node& node, const std::vector<api::Parameter>& parameters);

}  // namespace gossipsim
