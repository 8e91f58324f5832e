#pragma once

#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "core/graph/fastest_activation.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/spectrum.hpp"
#include "sim/algorithms/behavior.hpp"
#include "sim/algorithms/cost_scales.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// What every algorithm of a scenario runs on.
class Model : public Task {
 public:
  Model(Task task, std::shared_ptr<const Graph> its_graph, Network its_network)
      : Task(std::move(task)), graph(std::move(its_graph)), network(std::move(its_network)) {}

  std::shared_ptr<const Graph> graph;  ///< One agent alone, for a scenario without a topology.
  Network network;
  /// What `neighbor_selection: fastest` found, which the network then has too; else null.
  std::shared_ptr<const FastestActivation> fastest;
  Behavior behavior = Behavior::kCurrent;
  std::vector<double> minimizer;  ///< For `auto` steps; empty with `reference: false`.

  /// Computed at the first call, since a large graph's takes seconds.
  const Spectrum& spectrum() const {
    std::call_once(spectrum_known_, [this] { spectrum_ = laplacian_spectrum(*graph); });
    return spectrum_;
  }

  /// Likewise. Needs a problem that is spread over the agents.
  const CostScales& scales() const {
    std::call_once(scales_known_, [this] { scales_ = cost_scales(*problem, minimizer); });
    return scales_;
  }

 private:
  mutable std::once_flag scales_known_;
  mutable CostScales scales_;
  mutable std::once_flag spectrum_known_;
  mutable Spectrum spectrum_;
};

}  // namespace gossipsim
