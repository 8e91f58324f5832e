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
#include "sim/engine/parts.hpp"

namespace gossipsim {

/// What every algorithm of a scenario runs on. One that has parts of its own gets a copy.
class Model : public Task {
 public:
  Model(Task task, std::shared_ptr<const Graph> its_graph, Network its_network)
      : Task(std::move(task)), graph(std::move(its_graph)), network(std::move(its_network)) {}

  std::shared_ptr<const Graph> graph;  ///< One agent alone, for a scenario without a topology.
  Network network;
  /// What `neighbor_selection: fastest` found, which the network then has too; else null.
  std::shared_ptr<const FastestActivation> fastest;
  Parts parts;
  Behavior behavior = Behavior::kCurrent;
  std::vector<double> minimizer;  ///< For `auto` steps; empty with `reference: false`.

  double smoothness(AgentIndex agent) const { return parts.smoothness(*problem, agent); }

  /// Computed at the first call, since a large graph's takes seconds.
  const Spectrum& spectrum() const {
    std::call_once(found_->has_spectrum, [this] { found_->spectrum = laplacian_spectrum(*graph); });
    return found_->spectrum;
  }

  /// Likewise. Needs a problem that is spread over the agents.
  const CostScales& scales() const {
    std::call_once(found_->has_scales,
                   [this] { found_->scales = cost_scales(*problem, minimizer); });
    return found_->scales;
  }

 private:
  struct Findings {
    std::once_flag has_scales;
    CostScales scales;
    std::once_flag has_spectrum;
    Spectrum spectrum;
  };

  std::shared_ptr<Findings> found_ = std::make_shared<Findings>();  // Copies share them.
};

}  // namespace gossipsim
