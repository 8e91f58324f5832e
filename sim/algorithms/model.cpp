#include "sim/algorithms/model.hpp"

#include <algorithm>

#include "core/problems/quadratic.hpp"

namespace gossipsim {

FeatureTable Model::feature_table() const {
  // Each struct is taken apart, so a new field does not compile until it is considered here.
  const auto& [clocks, selection, fastest_shares, law, overrides, compute, uplinks, noise, fifo,
               aware, link_failures, agent_failures, reset_on_repair, script, messages, lattice,
               timeline] = network;
  const auto& [delay, loss, bandwidth] = law;
  const auto& [start, weights, compression, local_steps, sampling, assumed_smoothness, momentum,
               aggregation] = options;
  bool delays = delay.mean > 0;
  bool loses = loss.probability > 0;
  bool has_bursts = loss.mean_burst_length.has_value();
  for (const auto& [arc, own_delay, own_loss, own_bandwidth] : overrides) {
    delays |= own_delay && own_delay->mean > 0;
    loses |= own_loss && own_loss->probability > 0;
    has_bursts |= own_loss && own_loss->mean_burst_length;
  }
  const double period = clocks.value(0);
  const bool is_periodic = clocks.kind == Clocks::Kind::kPeriodic;
  const bool tick_together =
      is_periodic &&
      std::ranges::all_of(clocks.values, [period](double other) { return other == period; });
  // Short of a whole period, so that rounding cannot bring an arrival onto the next tick.
  const bool is_delay_short = tick_together && overrides.empty() &&
                              delay.kind == DelayLaw::Kind::kConstant &&
                              delay.mean <= 0.99 * period;

  using enum Feature;
  return {{
      {kReset, "resets", reset_on_repair},
      {kChangesInTime, "links that change in time", graph->changes_in_time()},
      {kOneWayLinks, "one-way links", graph->has_one_way_links() && !graph->is_one_peer()},
      {kChangesByRound, "links that change by round", graph->changes_by_round()},
      {kOnePeer, "one peer a round, one way", graph->is_one_peer()},
      {kDirected, "directed graph", graph->is_directed()},
      {kAware, "aware agents", aware},
      {kNotAverage, "problem other than average", problem_type != "average"},
      {kNotQuadratic, "costs other than quadratic",
       dynamic_cast<const QuadraticProblem*>(problem.get()) == nullptr},
      {kVectors, "dimension above 1", objective->dimension() > 1},
      {kKinks, "costs with kinks", problem && !problem->is_smooth()},
      {kNeural, "neural network", problem && problem->is_neural()},
      {kL1, "penalty", problem && (problem->l1() > 0 || problem->has_own_penalty())},
      {kBounds, "bounds", problem && !problem->box().is_everything()},
      {kStart, "start", !start.is_zero()},
      {kBatches, "batches", sampling || (!assumed_smoothness.empty() && !timeline.changes_costs())},
      {kLocalSteps, "local steps", local_steps > 1},
      {kWeights, "weights other than Metropolis", weights != MixingWeights{}},
      {kCompression, "compression", compression.is_on()},
      {kMomentum, "momentum", momentum.beta > 0},
      {kPoissonClocks, "Poisson clocks", clocks.kind == Clocks::Kind::kPoisson},
      {kBernoulliClocks, "Bernoulli clocks", clocks.kind == Clocks::Kind::kBernoulli},
      {kCommonPeriod, "clocks of one period", tick_together},
      {kUnequalPeriods, "clocks of unequal periods", is_periodic && !tick_together},
      {kScriptedClocks, "scripted clocks", clocks.kind == Clocks::Kind::kScript},
      {kReadyClocks, "ready clocks", clocks.kind == Clocks::Kind::kReady},
      {kRoundRobin, "neighbours in turn", selection == Selection::kRoundRobin},
      {kWeightedSelection, "neighbours by weight",
       selection != Selection::kRoundRobin && selection != Selection::kUniform},
      {kCompute, "compute time", compute.has_value()},
      {kBandwidth, "bandwidth or uplink", network.limits_rates()},
      {kShortDelay, "constant delay up to 0.99 of a common period", delays && is_delay_short},
      {kDelay, "delay", delays && !is_delay_short},
      {kLoss, "loss", loses},
      {kBursts, "loss in bursts", has_bursts},
      {kNoise, "noise", noise > 0},
      {kFifo, "messages in order", fifo},
      {kLinkOverrides, "links that differ", !overrides.empty()},
      {kFailures, "random failures", link_failures || agent_failures},
      {kScriptedFaults, "scripted faults", !script.empty()},
      {kScriptedMessages, "scripted messages", !messages.empty()},
      {kAttackers, "attackers", timeline.adversary.has_value()},
      {kMembers, "agents that leave or join", timeline.changes_members()},
      {kChangingCosts, "costs that change", timeline.changes_costs()},
      {kRobustRule, "robust rule", aggregation.is_robust()},
  }};
}

Features Model::features() const {
  Features present;
  for (const FeatureRow& row : feature_table()) {
    if (row.is_present) present = present + row.feature;
  }
  return present;
}

}  // namespace gossipsim
