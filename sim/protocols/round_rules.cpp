#include "sim/protocols/round_rules.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

// Keeps a wait from ending exactly on a tick, where rounding would decide.
constexpr double kOffTheTick = 1e-6;
constexpr double kLongestWaitInRounds = 2;

RoundRules::Patience patience_of(AgentIndex agent, const Graph& graph, const Timing& timing,
                                 double slowest_round) {
  double wait = 0;
  double round_trip = 0;
  double loss = 0;
  for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
    round_trip = std::max(round_trip, timing.flight(arc) + timing.flight(graph.reverse(arc)) +
                                          timing.sending_time(graph.reverse(arc), message_bits(0)));
    const double rate = timing.rate(graph.target(arc));
    const bool reminds = graph.has_one_way_links() && timing.can_lose(arc);
    if (!(timing.can_lose(graph.reverse(arc)) || reminds) || rate == 0) continue;
    wait = std::max(wait, std::max(timing.round_trip(arc), timing.delay(arc) + 1 / rate));
    loss = std::max(loss, timing.loss(arc));
  }
  // The likelier that silence means a loss, the less reason to wait, or to stop asking.
  const double calm = 1 - loss * loss;
  return {.first_wait = calm * wait * (1 - kOffTheTick),
          .growth = 1 + std::pow(1 - loss, 4),
          .longest_wait = calm * kLongestWaitInRounds * slowest_round * (1 - kOffTheTick),
          .round_trip = round_trip * (1 + kOffTheTick)};
}

// Else a very wide link would hold back repairs that one without a limit sends.
bool takes_time_to_send(const Graph& graph, const Timing& timing) {
  constexpr double kNegligibleShareOfTime = 1e-3;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const AgentIndex agent = graph.source(arc);
    if (timing.sending_time(arc) * graph.degree(agent) * timing.rate(agent) >
        kNegligibleShareOfTime)
      return true;
  }
  return false;
}

}  // namespace

std::vector<Key> RoundRules::keys(std::vector<Key> own) {
  own.push_back(
      defaulted("resend", shape::word({"on-request", "always"}), "on-request",
                "when a round is sent again: if a neighbour asks, or at every idle wake-up"));
  own.push_back(defaulted("barrier", shape::boolean(), "false",
                          "nobody starts a round until all hold the last one's messages"));
  return own;
}

bool RoundRules::are_taken_by(const Variant& method) { return declares(method, "barrier"); }

RoundRules::RoundRules(const Setup& setup, std::size_t vectors)
    : has_start_(!setup.model().options.start.is_zero()),
      has_barrier_(setup["barrier"].boolean()),
      resends_always_(setup["resend"].text == "always") {
  if (resends_always_) return;
  const Graph& graph = setup.graph();
  const Timing timing(setup.model(), vectors);
  Tables tables;
  double slowest_trip = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    tables.may_miss.push_back(timing.can_lose(graph.reverse(arc)));
    slowest_trip = std::max(slowest_trip, timing.round_trip(arc));
  }
  if (std::find(tables.may_miss.begin(), tables.may_miss.end(), true) == tables.may_miss.end())
    return;
  const double slowest_round = slowest_trip + 1 / timing.least_rate();
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent)
    tables.patience.push_back(patience_of(agent, graph, timing, slowest_round));
  tables.leaves_late = !setup.model().rules.ignores_instant_sending ||
                       setup.model().network.compute || takes_time_to_send(graph, timing);
  tables_ = std::make_shared<const Tables>(std::move(tables));
}

}  // namespace gossipsim
