#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "sim/engine/agent_view.hpp"
#include "sim/protocols/running_total.hpp"

namespace gossipsim {

/// Push-sum with running totals. Each agent's s/w tends to the average.
template <class Vec, bool kByLink>
struct PushSumOf {
  /// In a long outage w would shrink until the totals' rounding swamped it.
  static constexpr double kLeastWeight = 1e-6;

  struct Totals {
    RunningTotal<Vec> s;
    RunningTotal<double> w;
  };
  struct State {
    Vec s;
    double w;
    [[no_unique_address]] TotalsIf<!kByLink, Totals> sent;
  };
  struct Link {
    Vec received_s;
    double received_w;
    [[no_unique_address]] TotalsIf<kByLink, Totals> sent;
  };
  struct Header {
    double total_w;
  };
  static constexpr ProtocolTraits kTraits{.takes_newest_only = true,
                                          .hooks = {.numbers_in = true, .on_new_value = true}};

  static std::string describe(Header /*header*/) { return "running total"; }
  static std::size_t numbers_in(Header /*header*/) { return 1; }

  // The cost is ½‖x − c‖², so c = −∇f(0).
  void on_start(auto& self) const {
    self.state().s = -self.gradient(Vec{});
    self.state().w = 1;
  }

  static void on_new_value(auto& self, const Vec& shift) { self.state().s += shift; }

  void on_wake(auto& self) const {
    State& state = self.state();
    const bool divides = state.w > kLeastWeight;
    if (divides) {
      const double shares = (kByLink ? self.receivers() : self.degree()) + 1.0;
      state.s /= shares;
      state.w /= shares;
    }
    self.count_update();
    give_to_receivers<kByLink>(self, [&](Totals& sent, auto send) {
      if (divides) {
        sent.s.add(state.s);
        sent.w.add(state.w);
      }
      send(Header{sent.w.total}, sent.s.total);
    });
  }

  void on_message(auto& self, const auto& message) const {
    Link& link = self.link(message.link);
    self.state().s += message.vector() - link.received_s;
    self.state().w += message.header.total_w - link.received_w;
    link.received_s = message.vector();
    link.received_w = message.header.total_w;
  }

  // A neighbour's reset takes back all that it gave, which can leave a weight of 0, or its
  // rounding.
  Vec estimate(const State& state) const {
    return std::abs(state.w) > kLeastWeight * kLeastWeight ? Vec(state.s / state.w) : Vec{};
  }
};

template <class Vec>
using PushSum = PushSumOf<Vec, false>;

}  // namespace gossipsim
