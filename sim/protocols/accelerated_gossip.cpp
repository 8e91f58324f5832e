// The continuized acceleration of Even et al. Between exchanges x and z drift toward each other,
// which each agent works out from its own clock.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/graph/weighted_links.hpp"
#include "sim/algorithms/load.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/engine/neighbor_picker.hpp"
#include "sim/protocols/gains.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/request_reply.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct AcceleratedGossip {
  Gains gains;
  double drift;
  double step;

  struct State {
    Vec x;
    Vec z;
    double time;
  };
  using Link = Nothing;
  using Header = Turn;
  static constexpr ProtocolTraits kTraits{.chooses_neighbor = true,
                                          .hooks = {.on_new_value = true}};

  static std::string describe(Header header) { return name_of(header); }

  // The cost is ½‖x − c‖², so c = −∇f(0).
  static void on_start(auto& self) { self.state().z = self.state().x = -self.gradient(Vec{}); }

  static void on_new_value(auto& self, const Vec& shift) {
    self.state().x += shift;
    self.state().z += shift;
  }

  void on_wake(auto& self) const {
    catch_up(self);
    self.count_update();
    if (self.degree() > 0) self.send(self.chosen_link(), Header::kRequest, self.state().x);
  }

  void on_message(auto& self, const auto& message) const {
    catch_up(self);
    State& state = self.state();
    if (message.header == Header::kReply) return shift(state, message.vector());
    const Vec moved = gains.on(self.arc(message.link)) * (state.x - message.vector());
    shift(state, -moved);
    self.count_update();
    self.send(message.link, Header::kReply, moved);
  }

  Vec estimate(const State& state, double now) const { return state.x + drifted(state, now); }

  Vec drifted(const State& state, double now) const {
    return std::expm1(-2 * drift * (now - state.time)) / 2 * (state.x - state.z);
  }

  void catch_up(auto& self) const {
    State& state = self.state();
    const Vec change = drifted(state, self.now());
    state.x += change;
    state.z -= change;
    state.time = self.now();
  }

  void shift(State& state, const auto& change) const {
    state.x += change;
    state.z += 2 * step * change;
  }
};

struct GossipConstants {
  double connectivity = 1;
  double resistance = 1;
  double failing_share = 0;  // Of the exchanges, on the worst link.
};

// An exchange with a gain below ½ counts as that part of a whole one, and so does one that may
// fail.
GossipConstants gossip_constants(const Model& model, const Gains& gains) {
  const Graph& graph = *model.graph;
  if (graph.edges() == 0) return {};
  const Timing timing(model);
  const std::vector<double> wakeups = pairwise_rates(model, true).wakeups;
  const double up =
      up_share(model.network.link_failures) * std::pow(up_share(model.network.agent_failures), 2);
  std::vector<double> rates = shares_by_arc(graph, model.network);
  double failing_share = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double working = up * std::pow(1 - timing.loss(arc), 2);
    failing_share = std::max(failing_share, 1 - working * graph.presence(arc));
    rates[arc] *= wakeups[graph.source(arc)] * 2 * gains.on(graph.reverse(arc)) * working;
  }
  const double connectivity = weighted_connectivity(graph, rates);
  if (connectivity == 0) return {.failing_share = 1};
  return {connectivity, largest_resistance(graph.agents(), weighted_links(graph, rates)),
          failing_share};
}

Launcher configure_accelerated_gossip(Setup& setup) {
  warn_of_dropped_replies(setup);
  const Gains gains(setup);
  const GossipConstants known = gossip_constants(setup.model(), gains);
  const double step = setup.number("step", [&] {
    // Momentum magnifies every failed exchange. A step of ½ is plain gossip, which bears them all.
    return std::min(1 / std::sqrt(2 * known.connectivity * known.resistance),
                    0.5 / std::sqrt(known.failing_share));
  });
  const double drift = setup.number("drift", [&] { return 1 / (2 * step * known.resistance); });
  return launch<AcceleratedGossip>(setup, gains, drift, step);
}

}  // namespace

AlgorithmType accelerated_gossip() {
  return {
      .declaration = {"accelerated-gossip",
                      "pairwise averaging with the continuized acceleration of Even et al.",
                      {Gains::key(),
                       automatic_key("step", "how far an exchange moves z, per unit of difference"),
                       automatic_key("drift", "the rate at which x and z draw together")}},
      .configure = configure_accelerated_gossip,
      .supports = supported::kAveraging + Feature::kCompression,
      .reads_data = false};
}

}  // namespace gossipsim
