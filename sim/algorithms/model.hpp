#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "core/graph/fastest_activation.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/spectrum.hpp"
#include "sim/algorithms/cost_scales.hpp"
#include "sim/algorithms/rules.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/engine/method_options.hpp"
#include "sim/engine/network.hpp"
#include "sim/engine/supported.hpp"

namespace gossipsim {

struct FeatureRow {
  Feature feature;
  std::string_view name;  ///< It reads well after "no".
  bool is_present;
};
using FeatureTable = std::array<FeatureRow, static_cast<std::size_t>(Feature::kCount)>;

/// What every algorithm of a scenario runs on. One that has options of its own gets a copy.
class Model : public Task {
 public:
  Model(Task task, std::shared_ptr<const Graph> its_graph, Network its_network)
      : Task(std::move(task)), graph(std::move(its_graph)), network(std::move(its_network)) {}

  std::shared_ptr<const Graph> graph;  ///< One agent alone, for a scenario without a topology.
  Network network;
  /// What `neighbor_selection: fastest` found, which the network then has too; else null.
  std::shared_ptr<const FastestActivation> fastest;
  MethodOptions options;
  Rules rules;

  FeatureTable feature_table() const;
  Features features() const;

  /// For `auto` steps; empty with `reference: false`.
  const std::vector<double>& minimizer() const { return minimizer_; }
  /// Scales that were asked for earlier are dropped, so that who asked changes nothing.
  void set_minimizer(std::vector<double> x) {
    minimizer_ = std::move(x);
    scales_ = std::make_shared<Lazy<CostScales>>();
  }

  double smoothness(AgentIndex agent) const { return options.smoothness(*problem, agent); }

  /// Computed at the first call, since a large graph's takes seconds.
  const Spectrum& spectrum() const {
    return spectrum_->get([this] { return laplacian_spectrum(*graph); });
  }

  /// Likewise. Needs a problem that is spread over the agents.
  const CostScales& scales() const {
    return scales_->get(
        [this] { return cost_scales(*problem, minimizer_, greatest_smoothness, rules); });
  }

 private:
  template <class Value>
  struct Lazy {
    std::once_flag is_known;
    Value value;

    const Value& get(auto find) {
      std::call_once(is_known, [&] { value = find(); });
      return value;
    }
  };

  std::vector<double> minimizer_;
  // Copies share these.
  std::shared_ptr<Lazy<Spectrum>> spectrum_ = std::make_shared<Lazy<Spectrum>>();
  std::shared_ptr<Lazy<CostScales>> scales_ = std::make_shared<Lazy<CostScales>>();
};

}  // namespace gossipsim
