// No theorem gives this method a usable bound. The limits here come from its linearization,
// one for each way in which it goes unstable. They are the pilot's first guess.

#include "sim/protocols/tracking_step.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/delay_moments.hpp"
#include "sim/algorithms/release_1_steps.hpp"
#include "sim/algorithms/spreading.hpp"
#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

constexpr double kShareOfLimit = 0.8;
constexpr double kWarningFactor = 4;
// Measured: with 2, one slow agent in a complete graph is at the edge of stability.
constexpr double kStaleSteps = 5;

class TrackingLimits {
 public:
  explicit TrackingLimits(const Model& model)
      : model_(model), graph_(*model.graph), timing_(model, 2) {}

  double without_echoes() const { return std::min(of_own_cost(), of_slowest_agent()); }

  double least() {
    if (graph_.edges() == 0) return without_echoes();
    const Hops hops = mean_hop();
    return std::min({without_echoes(), of_echoes(hops), of_circles(hops)});
  }

 private:
  // Means over the network, in the first agent's intervals.
  struct Hops {
    Moments time;
    double interval = 0;
  };

  double curvature(AgentIndex agent) const { return tracked_curvature(model_, agent); }

  // The time between wake-ups. An agent that never wakes takes no part.
  double interval(AgentIndex agent) const {
    const double rate = timing_.rate(agent) > 0 ? timing_.rate(agent) : timing_.greatest_rate();
    return rate > 0 ? 1 / rate : 1;
  }

  // An agent keeps 1/(d + 1) of each change of its own gradient.
  double of_own_cost() const {
    double limit = kInfinity;
    for (AgentIndex agent = 0; agent < graph_.agents(); ++agent)
      limit = std::min(limit, (graph_.out_degree(agent) + 1) / curvature(agent));
    return limit;
  }

  // The whole network's gradient gathers at agents that seldom pass it on. What a busy one
  // passes on is a whole step old.
  double of_slowest_agent() const {
    double total = 0;
    double total_curvature = 0;
    double longest = 0;
    for (AgentIndex agent = 0; agent < graph_.agents(); ++agent) {
      total += (graph_.out_degree(agent) + 1) * interval(agent);
      total_curvature += curvature(agent);
      longest = std::max(longest, interval(agent) + kStaleSteps * timing_.step_time(agent));
    }
    return total / longest / total_curvature;
  }

  Hops mean_hop() {
    const auto agents = static_cast<double>(graph_.agents());
    const auto arcs = static_cast<double>(graph_.arcs());
    const double unit = interval(0);
    Moments mean;
    double mean_interval = 0;
    for (AgentIndex agent = 0; agent < graph_.agents(); ++agent) {
      mean_interval += interval(agent) / unit / agents;
      for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc) {
        const Moments own = hop(agent, arc);
        mean.mean += own.mean / unit / arcs;
        mean.variance += own.variance / unit / unit / arcs;
      }
    }
    return {mean, mean_interval};
  }

  // A disturbance echoes between neighbours. Only the scatter in the time of a hop damps it, so a
  // steady delay needs a step that falls with its cube.
  double of_echoes(const Hops& hops) const {
    const double degree = mean_degree(graph_);
    return 5 * degree * degree / (degree + 1) * std::pow(hops.time.variance, 2) /
           std::pow(hops.time.mean, 3) / hops.interval / mean_tracked_curvature(model_);
  }

  // On one-way links it goes in circles, damped by the same scatter. Links that take turns hand it
  // on with less.
  double of_circles(const Hops& hops) const {
    if (!graph_.has_one_way_links()) return kInfinity;
    double links = 0;
    double missed_wakeups = 0;
    for (ArcIndex arc = 0; arc < graph_.arcs(); ++arc) {
      links += graph_.carries(arc) ? 1 : 0;
      if (graph_.changes_in_time())
        missed_wakeups += graph_.schedule()->mean_absence(arc) / interval(graph_.source(arc));
    }
    const double shares = 1 + links / static_cast<double>(graph_.agents());
    const double damping =
        std::min(1.0, 50 * std::pow(hops.time.variance, 2) / std::pow(hops.time.mean, 4));
    return shares * find_spreading(model_, Mixing::kPush).tracking_rate() * damping /
           (1 + missed_wakeups / links) / mean_tracked_curvature(model_);
  }

  // From one agent's news to its neighbour's passing it on.
  Moments hop(AgentIndex sender, ArcIndex arc) {
    const AgentIndex receiver = graph_.target(arc);
    const double sending = interval(sender);
    const double receiving = interval(receiver);
    const double degree = graph_.degree(receiver);
    const double loss = std::min(timing_.loss(arc), 0.99);
    Moments time = age_of_news(sender, arc);
    time.mean += timing_.step_time(sender) + timing_.sending_time(arc);
    time.mean += receiving * (degree + 1) / degree + sending / (1 - loss);
    time.variance +=
        std::pow(receiving / degree, 2) * (degree + 1) +
        std::pow(sending, 2) * (2 * clock_scatter(sender) + loss / std::pow(1 - loss, 2));
    if (sending != receiving) time.variance += std::pow(std::min(sending, receiving), 2);
    return time;
  }

  // The variance of a gap between wake-ups, over its squared mean. A script may have none.
  double clock_scatter(AgentIndex agent) const {
    const Network& network = model_.network;
    const double busy = std::min(1.0, timing_.rate(agent) * timing_.step_time(agent));
    double of_clock = network.clocks.kind == Clocks::Kind::kPoisson ? 1 : 0;
    if (network.clocks.kind == Clocks::Kind::kBernoulli) of_clock = 1 - network.clocks.rate(agent);
    if (busy == 0) return of_clock;
    const double random_share = 1 - network.compute->least / network.compute->mean(agent);
    return std::pow(1 - busy, 2) * of_clock +
           std::pow(busy * random_share, 2) * usual_scatter(network.compute->scatter);
  }

  Moments age_of_news(AgentIndex sender, ArcIndex arc) {
    const DelayLaw& law = timing_.delay_law(arc);
    if (law.is_fixed()) return {timing_.flight(arc), 0};
    // Agents of much the same pace share one integration.
    const double pace = std::round(4 * std::log2(interval(sender) / interval(0)));
    const auto [entry, is_new] = ages_.try_emplace({&law, pace});
    auto& [newest, most_variance] = entry->second;
    if (is_new) newest = delay_of_newest(law, 1 / interval(sender));
    if (!model_.network.fifo) return newest;
    // Under a bounded law, all messages come to wait about equally long.
    if (is_new)
      most_variance = model_.rules.bounds_scatter_in_order
                          ? variance_in_order(law, 1 / interval(sender))
                          : kInfinity;
    // The wait behind earlier messages comes in spells, and so adds scatter too.
    const double wait = timing_.flight(arc) - law.mean;
    return {law.mean + wait, std::min(most_variance, newest.variance + wait * wait / 8)};
  }

  const Model& model_;
  const Graph& graph_;
  Timing timing_;
  std::map<std::pair<const DelayLaw*, double>, std::pair<Moments, double>> ages_;
};

// A larger step speeds the agents' common motion, but slows their agreement.
double balanced_step(const Model& model) {
  const Graph& graph = *model.graph;
  const CostScales& scales = model.scales();
  const double shares = 1 + mean_degree(graph);
  return shares * relative_connectivity(graph, model.spectrum()) / scales.mean_own /
         std::sqrt(scales.curvature.least / scales.mean_own);
}

// The limits count on an agent's keeping 1/(d + 1) of its y. An aware one keeps more while its
// links are down, and all of it when it is alone.
double allowance_for_closed_links(const Model& model) {
  const Network& network = model.network;
  if (!network.aware) return 1;
  double up = model.graph->changes_in_time() ? 0 : up_share(network.link_failures);
  if (model.rules.pilots_every_method)
    up *= network.script.empty() ? up_share(network.agent_failures) : 0;
  const double degree = mean_degree(*model.graph);
  return (1 + degree * up * up) / (1 + degree);
}

// The limits were measured on such networks. They take means over the links, so those must be
// alike.
bool is_steady(const Model& model) {
  return supported::kSteady.covers(model.features()) &&
         model.network.law.delay.kind != DelayLaw::Kind::kPerArc;
}

void note_cost_of_delay(const Setup& setup, double step, double ceiling) {
  constexpr double kWorthANote = 10;
  Model prompt = setup.model();
  prompt.network.law.delay = {};
  for (LinkOverride& link : prompt.network.overrides) link.delay.reset();
  const double without = std::min(
      ceiling, kShareOfLimit * allowance_for_closed_links(prompt) * TrackingLimits(prompt).least());
  if (without < kWorthANote * step) return;
  setup.note("step", fmt::format("delay has forced auto down to {:.3g}, from {:.3g} without it, so "
                                 "the run will be slow",
                                 step, without));
}

}  // namespace

double read_tracking_step(Setup& setup) {
  const Model& model = setup.model();
  if (!model.rules.steps_follow_curvature)
    return setup.number("step", [&] { return release_1::tracking_step(model); });
  const double allowance = allowance_for_closed_links(model);
  TrackingLimits limits(model);
  const double limit = allowance * limits.least();
  const double step = setup.number("step", [&] {
    const double balanced = balanced_step(model);
    setup.doubt = {"step", std::min(kShareOfLimit * limits.without_echoes(), balanced),
                   is_steady(model)};
    return std::min(kShareOfLimit * limit, allowance * balanced);
  });
  const bool has_delay = model.network.law.delay.mean > 0 || !model.network.overrides.empty();
  if (setup.doubt && has_delay && model.rules.pilots_every_method)
    note_cost_of_delay(setup, step, setup.doubt->ceiling);
  warn_far_above(setup, limit, kWarningFactor);
  return step;
}

}  // namespace gossipsim
