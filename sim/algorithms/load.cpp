#include "sim/algorithms/load.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/engine/neighbor_picker.hpp"

namespace gossipsim {
namespace {

constexpr int kFixedPointSteps = 40;

// How often each agent would wake if nobody sent it a request.
std::vector<double> unasked_rates(const Model& model, const Timing& timing,
                                  const std::vector<double>& shares) {
  const Graph& graph = *model.graph;
  const bool is_ready = model.network.clocks.kind == Clocks::Kind::kReady;
  std::vector<double> rates;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    double cycle = timing.step_time(agent);
    for (ArcIndex arc = graph.first_arc(agent); is_ready && arc < graph.end_arc(agent); ++arc)
      cycle += shares[arc] * timing.sending_time(arc);
    rates.push_back(is_ready ? 1 / cycle : timing.rate(agent));
  }
  return rates;
}

void spread_wakeups(const Graph& graph, const std::vector<double>& shares, PairwiseRates& rates) {
  rates.requests.assign(graph.agents(), 0);
  rates.steps.assign(graph.agents(), 0);
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    rates.steps[agent] += rates.wakeups[agent];
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      rates.requests[graph.target(arc)] += rates.wakeups[agent] * shares[arc];
      rates.steps[graph.target(arc)] += rates.wakeups[agent] * shares[arc];
    }
  }
}

// The greatest load, as a share of what can be borne, and where it lies.
struct Worst {
  double load = 0;
  std::uint32_t place = 0;

  void consider(double other_load, std::uint32_t other_place) {
    if (other_load > load) *this = {other_load, other_place};
  }
  // Clocks that tick can fill a link exactly, but random ones cannot.
  bool is_too_much(const Clocks& clocks) const {
    return load > (clocks.kind == Clocks::Kind::kPeriodic ? 1 + 1e-9 : 1 - 1e-9);
  }
};

void warn_of_links(const Setup& setup, const Timing& timing, const std::vector<double>& bits) {
  const Graph& graph = setup.graph();
  const Network& network = setup.model().network;
  Worst link;
  Worst uplink;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    double total = 0;
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      link.consider(bits[arc] / timing.bandwidth(arc), arc);
      total += bits[arc];
    }
    uplink.consider(total / network.uplink(agent), agent);
  }
  const auto warn = [&](const std::string& what, double load) {
    setup.warn(
        fmt::format("{} is offered {:.3g} times the bits that it can send, so its queue never "
                    "clears; widen it, or have agents wake less often",
                    what, load));
  };
  if (link.is_too_much(network.clocks)) {
    warn(fmt::format("the link from {} to {}", quote(graph.id(graph.source(link.place))),
                     quote(graph.id(graph.target(link.place)))),
         link.load);
  }
  if (uplink.is_too_much(network.clocks))
    warn("the uplink of " + quote(graph.id(uplink.place)), uplink.load);
}

void warn_of_agents(const Setup& setup, const Timing& timing, const std::vector<double>& requests) {
  Worst worst;
  for (AgentIndex agent = 0; agent < requests.size(); ++agent)
    worst.consider(requests[agent] * timing.step_time(agent), agent);
  const Network& network = setup.model().network;
  if (!worst.is_too_much(network.clocks)) return;
  setup.warn(fmt::format("agent {} gets about {:.3g} times the requests that it can answer, so {}",
                         quote(setup.graph().id(worst.place)), worst.load,
                         network.compute->keeps_all_messages ? "its inbox never clears"
                                                             : "it drops some and seldom wakes"));
}

}  // namespace

PairwiseRates pairwise_rates(const Model& model, bool steps_to_answer) {
  const Graph& graph = *model.graph;
  const Timing timing(model);
  const std::vector<double> shares = shares_by_arc(graph, model.network);
  PairwiseRates rates;
  const std::vector<double> unasked = unasked_rates(model, timing, shares);
  rates.wakeups = unasked;
  spread_wakeups(graph, shares, rates);
  if (!steps_to_answer) rates.steps = rates.wakeups;
  if (!model.network.compute || !steps_to_answer) return rates;
  // An agent wakes only in the time that requests leave it.
  for (int step = 0; step < kFixedPointSteps; ++step) {
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      const double left = std::max(0.0, 1 - rates.requests[agent] * timing.step_time(agent));
      rates.wakeups[agent] = (rates.wakeups[agent] + left * unasked[agent]) / 2;
    }
    spread_wakeups(graph, shares, rates);
  }
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent)
    rates.steps[agent] = std::min(rates.steps[agent], 1 / timing.step_time(agent));
  return rates;
}

void warn_of_overload(const Setup& setup, std::uint64_t bits) {
  const Model& model = setup.model();
  const Graph& graph = setup.graph();
  const Clocks::Kind clocks = model.network.clocks.kind;
  if (!model.network.is_timed() || clocks == Clocks::Kind::kScript) return;
  const Timing timing(model);
  // A ready agent waits for its links, so only replies can pile up there.
  const double unpaced = clocks == Clocks::Kind::kReady ? 0 : 1;
  std::vector<double> sent(graph.arcs());
  if (!setup.turns_to_one_neighbor) {
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc)
      sent[arc] = unpaced * timing.rate(graph.source(arc)) * graph.presence(arc);
  } else {
    PairwiseRates rates = pairwise_rates(model, setup.steps_to_answer);
    const std::vector<double> shares = shares_by_arc(graph, model.network);
    rates.requests.assign(graph.agents(), 0);
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
      const double asked = rates.wakeups[graph.source(arc)] * shares[arc];
      const double heard = asked * (1 - timing.loss(arc));
      sent[arc] += unpaced * asked;
      sent[graph.reverse(arc)] += heard;
      rates.requests[graph.target(arc)] += heard;
    }
    if (setup.steps_to_answer) warn_of_agents(setup, timing, rates.requests);
  }
  for (double& rate : sent) rate *= static_cast<double>(bits);
  warn_of_links(setup, timing, sent);
}

}  // namespace gossipsim
