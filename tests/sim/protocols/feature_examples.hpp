#pragma once
// A small scenario for any features, and every kind of method to run on it.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "sim/extension/adapters.hpp"
#include "tests/support/scenario_text.hpp"

namespace gossipsim::testing {

// Sends at wake-ups and by a timer.
struct OwnGossip final : api::Protocol {
  api::Vector x;

  explicit OwnGossip(api::Agent& self) : x(self.start()) { self.set_timer(0, 0.7); }
  void on_wake(api::Agent& self) override {
    self.descend(0.1, x);
    self.send(self.chosen_link(), 0, {x});
  }
  void on_timer(api::Agent& self, int tag) override {
    self.broadcast(1, {x, x}, self.random_real());
    self.set_timer(tag, 0.7);
  }
  void on_message(api::Agent& /*self*/, const api::Message& message) override {
    x = (x + message.first) / 2;
  }
  const api::Vector& estimate() const override { return x; }
};

// Its messages differ in length, and it reads the clock and draws.
struct OwnRounds final : api::RoundProtocol {
  api::Vector x;

  explicit OwnRounds(api::Agent& self) : x(self.start()) {}
  void on_round(api::Agent& self, api::Round& round) override {
    for (std::size_t link = 0; link < self.degree(); ++link) {
      if (self.can_hear(link)) x += (round.heard(link) - x) / (3 + self.now());
    }
    self.descend(0.1, x);
    round.publish(std::vector<api::Vector>(1 + self.random_below(3), x));
  }
  const api::Vector& estimate() const override { return x; }
};

inline const Catalog& catalog_with_own_methods() {
  static const api::Extensions own{
      {{.name = "own-gossip",
        .make = [](api::Agent& self, auto&) { return std::make_unique<OwnGossip>(self); }},
       {.name = "own-rounds",
        .make_rounds = [](api::Agent& self, auto&) { return std::make_unique<OwnRounds>(self); }}}};
  static const Catalog catalog(adapt(own));
  return catalog;
}

struct FeatureExample {
  Features features;  // Any of them leads to it.
  std::string set;    // A later one may replace an earlier.
};

inline std::string ring_turns(const char* period, bool directed) {
  return fmt::format(
      "topology={{type: sequence, period: {}, graphs: [{{type: edges, edges: [[1, 2], [3, 4]], "
      "directed: {}}}, {{type: edges, edges: [[2, 3], [4, 1], [1, 3]], directed: {}}}]}}",
      period, directed, directed);
}

inline std::vector<std::string> sets_for(Features wanted) {
  using enum Feature;
  const bool is_directed = wanted.has_any({kDirected, kOneWayLinks});
  const std::vector<FeatureExample> examples{
      {kDirected,
       "topology={type: edges, directed: true, edges: [[1, 2], [2, 1], [2, 3], [3, 2], [3, 4], [4, "
       "3], [1, 3], [3, 1]]}"},
      {kOneWayLinks, "topology={type: ring, agents: 4, directed: true}"},
      {kChangesInTime, ring_turns("1.5", is_directed)},
      {kChangesByRound, ring_turns("round", is_directed)},
      {kOnePeer, "topology={type: exponential, agents: 4, one_peer: true}"},
      {kAware, "network.aware=true"},
      {{kNotAverage, kL1, kBounds}, "problem=quadratic"},
      {kVectors, "problem.dimension=3"},
      {{kNotQuadratic, kBatches},
       "problem={type: logistic, l2: 1, data: {type: sparse-text, rows: 16, features: 4, density: "
       "0.5}}"},
      {kKinks, "problem={type: svm, data: {type: clusters, rows: 16, features: 3}}"},
      {kNeural, "problem={type: mlp, hidden: [2], data: {type: clusters, rows: 16, features: 3}}"},
      {kL1, "problem.l1=0.5"},
      {kBounds, "problem.bounds={min: -0.5, max: 1}"},
      {kStart, "problem.start={type: normal, sd: 2}"},
      {{kCommonPeriod, kShortDelay}, "clocks=periodic"},
      {kPoissonClocks, "clocks={type: poisson, rate: [1, 2, 1, 0.5]}"},
      {kBernoulliClocks, "clocks={type: bernoulli, probability: 0.6}"},
      {kUnequalPeriods, "clocks={type: periodic, period: [1, 0.5, 1, 1.5]}"},
      {kScriptedClocks,
       "clocks={type: script, wakeups: [[1, 1], [1, 2], [2, 3], [2, 4], [4, 2], [4, 1], [5, 3], "
       "[7, 4]]}"},
      {kReadyClocks, "clocks=ready"},
      {kRoundRobin, "neighbor_selection=round-robin"},
      {kWeightedSelection, "neighbor_selection=metropolis"},
      {{kCompute, kReadyClocks}, "compute={type: exponential, mean: 0.4}"},
      {kBandwidth, "network.bandwidth=2000"},
      {kShortDelay, "network.delay=0.5"},
      {kDelay, "network.delay={type: exponential, mean: 0.8}"},
      {kLoss, "network.loss=0.3"},
      {kBursts, "network.loss={type: burst, probability: 0.3, mean_length: 3}"},
      {kNoise, "network.noise=0.1"},
      {kFifo, "network.fifo=true"},
      {kLinkOverrides, "network.links=[{between: [1, 2], loss: 0}]"},
      {{kFailures, kReset}, "network.agent_failures={mean_up: 3, mean_down: 1}"},
      {kFailures, "network.link_failures={mean_up: 3, mean_down: 1}"},
      {kReset, "network.agent_failures.state=reset"},
      {kScriptedFaults, "network.events=[{time: 1, agent_down: 2}, {time: 3, agent_up: 2}]"},
      {kMembers,
       std::string("network.events=[{time: 0.5, agent_leaves: 4}, {time: 2, agent_joins: 4}") +
           (wanted.covers(kScriptedFaults) ? ", {time: 1, agent_down: 2}, {time: 3, agent_up: 2}]"
                                           : "]")},
      {kAttackers, "adversary={agents: [2], attack: alie, from: 1}"},
      {kChangingCosts, wanted.has_any({kNotQuadratic, kBatches, kKinks, kNeural})
                           ? "problem.change={period: 0.25, window: 3}"
                           : "problem.change={period: 0.75, drift: 0.5}"},
      {kScriptedMessages,
       "network.messages=[{from: 1, to: 2, number: 1, lost: true}, {from: 3, to: 4, number: 1, "
       "delay: 1.5}]"}};
  std::vector<std::string> sets;
  for (const auto& [features, set] : examples) {
    if (wanted.has_any(features)) sets.push_back(set);
  }
  return sets;
}

// Its steps are given and constant, so it needs no pilot and can have a theory.
inline std::string method_with(const AlgorithmType& type, Features wanted) {
  const std::vector<FeatureExample> options{
      {Feature::kBatches, ", batch: 2"},
      {Feature::kLocalSteps, ", local_steps: 2"},
      {Feature::kMomentum, ", momentum: quasi-global"},
      {Feature::kRobustRule, ", aggregate: ios"},
      {Feature::kWeights, ", weights: lazy"},
      {Feature::kCompression, ", compression: {type: quantize, levels: 3}"}};
  std::string text = "algorithms=[{type: " + type.declaration.name;
  for (const Key& key : type.declaration.keys) {
    if (key.fallback == "auto" && !type.on_one_machine) text += ", " + key.name + ": 0.2";
    if (key.name == "power") text += ", power: 0";
  }
  for (const auto& [features, option] : options) text += wanted.has_any(features) ? option : "";
  return text + "}]";
}

inline Experiment experiment_with(const AlgorithmType& type, Features wanted) {
  std::vector<std::string> sets = sets_for(wanted);
  sets.push_back(method_with(type, wanted));
  const std::string plain =
      "topology: {type: edges, edges: [[1, 2], [2, 3], [3, 1], [3, 4]]}\n"
      "problem: average\nstop: {time: 3}";
  const Catalog& catalog = catalog_with_own_methods();
  return build_experiment(sweep_from(plain, sets, catalog).scenario(0), catalog);
}

inline const AlgorithmType& method_named(const std::string& name) {
  return *std::ranges::find(catalog_with_own_methods().algorithms(), name,
                            [](const AlgorithmType& type) { return type.declaration.name; });
}

inline FeatureTable all_features() {
  return experiment_with(method_named("async-admm"), {}).model->feature_table();
}

}  // namespace gossipsim::testing
