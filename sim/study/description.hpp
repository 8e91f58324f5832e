#pragma once
// An experiment in JSON, for summary.json and `check`.

#include "sim/results/json.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

Json node_to_json(const Node& node);

/// A point of the summary. Outside a sweep, a large graph's diameter and connectivity are left out,
/// since they would take longer than the run.
Json describe_experiment(const Node& scenario, const Experiment& experiment, bool in_sweep);

/// Ids, positions and edges for a picture; null for a graph too large to draw.
Json describe_drawing(const Graph& graph);

}  // namespace gossipsim
