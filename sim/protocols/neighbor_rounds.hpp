#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {

/// The usual round, in which every agent sends its x to every neighbour. `Method` has a `State`
/// with the member `x`, and
///
///     void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const;
///
/// which computes round + 1, where `heard(link)` is that neighbour's x of `round`. It may
/// also have `on_start(self, state)`, and an `estimate(state)` other than x.
template <class Method, class Vec>
struct NeighborExchange {
  Method method;

  struct State : RoundState {
    typename Method::State method;
    Vec previous_x;
  };
  using Link = RoundStore<Vec>;
  using Topic = Nothing;
  using Header = RoundHeader<Topic>;

  static std::string describe(Topic /*topic*/) { return "estimate"; }

  void on_start(auto& self) const {
    if constexpr (requires { method.on_start(self, self.state().method); })
      method.on_start(self, self.state().method);
  }

  bool is_ready(auto& self) const {
    return std::ranges::all_of(
        self.links(), [round = self.state().round](const Link& link) { return link.holds(round); });
  }

  bool awaits(auto& self, LinkIndex link) const {
    return !self.link(link).holds(self.state().round);
  }

  void advance(auto& self) const {
    State& state = self.state();
    state.previous_x = state.method.x;
    const auto heard = [&self, round = state.round](LinkIndex link) -> const Vec& {
      return self.link(link)[round];
    };
    method.advance(self, state.method, state.round, heard);
    self.broadcast(Header::of(++state.round), state.method.x);
  }

  void take(auto& self, const auto& message) const {
    self.link(message.link).keep(message.header.round, message.vector());
  }

  void resend(auto& self, std::uint64_t round, auto is_wanted) const {
    const State& state = self.state();
    const auto x = self.share(round == state.round ? state.method.x : state.previous_x);
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (is_wanted(link)) self.send(link, Header::of(round), x);
    }
  }

  decltype(auto) estimate(const State& state) const {
    if constexpr (requires { method.estimate(state.method); })
      return method.estimate(state.method);
    else
      return (state.method.x);
  }
};

template <class Method, class Vec>
using NeighborRounds = Synchronizer<NeighborExchange<Method, Vec>>;

/// Σ_w (x − x_w). Summing differences gives exactly zero at consensus, so duals do not drift.
template <class Vec>
Vec disagreement(auto& self, const Vec& x, const auto& heard) {
  Vec sum{};
  for (LinkIndex link = 0; link < self.degree(); ++link) sum += x - heard(link);
  return sum;
}

/// The agent's row of (I − W) x.
template <class Vec>
Vec mixed_disagreement(auto& self, const Vec& x, const auto& heard) {
  Vec sum{};
  for (LinkIndex link = 0; link < self.degree(); ++link)
    sum += (x - heard(link)) / metropolis_divisor(self.degree(), self.neighbor_degree(link));
  return sum;
}

}  // namespace gossipsim
