#pragma once
// An experiment in JSON, for summary.json and `check --json`.

#include <nlohmann/json_fwd.hpp>

#include "sim/scenario/experiment.hpp"

namespace gossipsim {

using Json = nlohmann::ordered_json;

Json node_to_json(const Node& node);
Json describe_graph(const Graph& graph);
Json describe_problem(const Experiment& experiment);
Json describe_optimum(const Optimum& optimum);
Json describe_algorithm(const Algorithm& algorithm);
/// Ids, positions and edges for a picture; null for a graph too large to draw.
Json describe_drawing(const Graph& graph);

/// Indented, with any bytes that are not UTF-8 replaced.
std::string json_text(const Json& json);

}  // namespace gossipsim
