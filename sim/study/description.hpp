#pragma once

#include "sim/results/plan.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Outside a sweep, a large graph's diameter and connectivity are left out, since they would take
/// longer than the run.
GraphFacts describe_graph(const Model& model, bool in_sweep);
PointFacts describe_experiment(const Node& scenario, const Experiment& experiment,
                               const GraphFacts& graph);

/// Adds the rows of activation.csv.
void detail_activation(ActivationFacts& facts, const Model& model, bool with_drawing);

}  // namespace gossipsim
