#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "sim/engine/agent_view.hpp"
#include "sim/protocols/running_total.hpp"

namespace gossipsim {

/// Push-sum with running totals. Each agent's s/w tends to the average.
template <class Vec>
struct PushSum {
  /// In a long outage w would shrink until the totals' rounding swamped it.
  static constexpr double kLeastWeight = 1e-6;

  struct State {
    Vec s;
    double w;
    RunningTotal<Vec> sent_s;
    RunningTotal<double> sent_w;
  };
  struct Link {
    Vec received_s;
    double received_w;
  };
  struct Header {
    double total_w;
  };
  static constexpr std::size_t kVectors = 1;
  static constexpr bool kChoosesNeighbor = false;
  static constexpr bool kNewestOnly = true;

  static std::string describe(Header /*header*/) { return "running total"; }
  static std::size_t numbers_in(Header /*header*/) { return 1; }

  // The cost is ½‖x − c‖², so c = −∇f(0).
  void on_start(auto& self) const {
    self.state().s = -self.gradient(Vec{});
    self.state().w = 1;
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    if (state.w > kLeastWeight) {
      state.s /= self.degree() + 1.0;
      state.w /= self.degree() + 1.0;
      state.sent_s.add(state.s);
      state.sent_w.add(state.w);
    }
    self.count_update();
    self.broadcast({state.sent_w.total}, state.sent_s.total);
  }

  void on_message(auto& self, const auto& message) const {
    Link& link = self.link(message.link);
    self.state().s += message.vector() - link.received_s;
    self.state().w += message.header.total_w - link.received_w;
    link.received_s = message.vector();
    link.received_w = message.header.total_w;
  }

  // A neighbour's reset takes back all that it gave, which can leave a weight of 0.
  Vec estimate(const State& state) const { return state.w != 0 ? Vec(state.s / state.w) : Vec{}; }
};

}  // namespace gossipsim
