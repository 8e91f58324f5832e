#pragma once

#include <cstdint>
#include <string>

#include "sim/engine/agent_view.hpp"

namespace gossipsim {

/// The state and messages of the asynchronous primal-dual methods. Agent v keeps x_v and a dual
/// y_vw per neighbour, sends both after each step, and remembers the newest pair from each w.
template <class Vec>
struct PrimalDualExchange {
  struct State {
    Vec x;
    std::uint64_t updates;
  };
  struct Link {
    Vec y;
    Vec their_x;
    Vec their_y;
  };
  using Header = Nothing;
  static constexpr ProtocolTraits kTraits{
      .vectors = 2, .takes_newest_only = true, .is_linear = true, .hooks = {.on_neighbor = true}};

  static std::string describe(Header /*header*/) { return "new estimate"; }

  // Until it hears from them, it takes its neighbours to be where it is.
  static void on_start(auto& self) {
    if (!self.has_start()) return;
    self.state().x = self.start();
    for (Link& link : self.links()) link.their_x = self.state().x;
  }

  void on_message(auto& self, const auto& message) const {
    Link& link = self.link(message.link);
    link.their_x = message.vector(0);
    link.their_y = message.vector(1);
  }

  static void on_neighbor(auto& self, LinkIndex link, bool /*has_joined*/) {
    self.link(link) = {.their_x = self.state().x};
  }

  const Vec& estimate(const State& state) const { return state.x; }

  /// With old values on every right-hand side:
  ///     ȳ_vw = (y_vw − y_wv)/2 + σ (x_v − x_w)/2
  ///     x̄_v  = prox[step g](x_v − step (∇f(x_v) + Σ_w (2ȳ_vw − y_vw)))
  /// Then x and y move the share `relaxation` of the way there.
  static void step_and_send(auto& self, double step, double sigma, double relaxation) {
    State& state = self.state();
    Vec slope = self.gradient(state.x);
    for (LinkIndex index = 0; index < self.degree(); ++index) {
      if (!self.has_neighbor(index)) continue;
      Link& link = self.link(index);
      const Vec reflected = sigma * (state.x - link.their_x) - link.their_y;  // 2ȳ − y
      slope += reflected;
      link.y += relaxation / 2 * (reflected - link.y);
    }
    Vec x = state.x - step * slope;
    self.prox_penalty(step, x);
    state.x += relaxation * (x - state.x);
    ++state.updates;
    self.count_update();

    const auto shared_x = self.share(state.x);
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      self.send(link, {}, shared_x, self.link(link).y);
    }
  }
};

}  // namespace gossipsim
