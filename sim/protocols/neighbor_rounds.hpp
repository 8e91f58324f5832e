#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <tuple>
#include <type_traits>

#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {

/// When the first round needs a message, which agents then send as they start. Without one, they
/// hear zeros.
enum class Opening { kNever, kUnlessAtZero, kAlways };

template <class Method>
struct LinkOfMethod {
  using Type = Nothing;
};
template <class Method>
requires requires { typename Method::Link; }
struct LinkOfMethod<Method> {
  using Type = typename Method::Link;
};

void start_method(auto& self, const auto& method, auto& state) {
  if constexpr (requires { state.x; }) {
    if (self.has_start()) state.x = self.start();
  }
  if constexpr (requires { method.on_start(self, state); }) method.on_start(self, state);
}

decltype(auto) estimate_of(const auto& method, const auto& state) {
  if constexpr (requires { method.estimate(state); })
    return method.estimate(state);
  else
    return (state.x);
}

/// The usual round, in which every agent sends its x to every neighbour. `Method` has a `State`
/// with the member `x`, and
///
///     void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const;
///
/// which computes round + 1, where `heard(link)` is what that neighbour sent after `round`, and
/// `heard.own()` is what they heard from this agent. It may also have:
///
///     static auto message(const State&);    // A std::tie of vectors; see heard(link, index).
///     static constexpr Opening kOpening;    // Else kUnlessAtZero.
///     void on_start(auto& self, State&) const;
///     struct Link;                          // As self.link(link).method.
///     estimate(const State&)                // Else x.
template <class Method, class Vec>
struct NeighborExchange {
  Method method;

  static auto message_of(const typename Method::State& state) {
    if constexpr (requires { Method::message(state); }) {
      return Method::message(state);
    } else {
      return std::tie(state.x);
    }
  }
  static constexpr std::size_t kVectors =
      std::tuple_size_v<std::invoke_result_t<decltype(message_of), const typename Method::State&>>;
  using Message = std::array<Vec, kVectors>;

  static void write_message(auto& self, const typename Method::State& state, Message& message) {
    auto kept = message.begin();
    std::apply([&](const auto&... vectors) { (self.compress(*kept++ = vectors), ...); },
               message_of(state));
  }

  struct State : RoundState {
    typename Method::State method;
    // The last two messages, as they were compressed, so that a repeat is the same.
    std::array<Message, 2> sent;
  };
  struct Link {
    std::array<RoundStore<Vec>, kVectors> vectors;
    [[no_unique_address]] typename LinkOfMethod<Method>::Type method;
  };
  using Topic = Nothing;
  using Header = RoundHeader<Topic>;

  template <class Self>
  struct Heard {
    const Self& self;
    std::uint64_t round;

    const Vec& operator()(LinkIndex link, std::size_t index = 0) const {
      return self.link(link).vectors[index][round];
    }
    const Vec& own(std::size_t index = 0) const { return self.state().sent[round % 2][index]; }
  };

  static std::string describe(Topic /*topic*/) { return "estimate"; }

  /// If so, the synchronizer's rounds are one ahead of the method's.
  static bool opens(bool has_start) {
    if constexpr (requires { Method::kOpening; }) {
      if (Method::kOpening != Opening::kUnlessAtZero) return Method::kOpening == Opening::kAlways;
    }
    return has_start;
  }

  void on_start(auto& self) const {
    start_method(self, method, self.state().method);
    if (opens(self.has_start())) publish(self);
  }

  bool is_ready(auto& self) const {
    return std::ranges::all_of(self.links(), [round = self.state().round](const Link& link) {
      return link.vectors[0].holds(round);
    });
  }

  bool awaits(auto& self, LinkIndex link) const {
    return !self.link(link).vectors[0].holds(self.state().round);
  }

  void advance(auto& self) const {
    State& state = self.state();
    method.advance(self, state.method, state.round - (opens(self.has_start()) ? 1 : 0),
                   Heard<std::remove_cvref_t<decltype(self)>>{self, state.round});
    publish(self);
  }

  void take(auto& self, const auto& message) const {
    for (std::size_t i = 0; i < kVectors; ++i)
      self.link(message.link).vectors[i].keep(message.header.round, message.vector(i));
  }

  void publish(auto& self) const {
    State& state = self.state();
    write_message(self, state.method, state.sent[++state.round % 2]);
    resend(self, state.round, [](LinkIndex /*link*/) { return true; });
  }

  void resend(auto& self, std::uint64_t round, auto is_wanted) const {
    const auto send = [&](const auto&... shared) {
      for (LinkIndex link = 0; link < self.degree(); ++link) {
        if (is_wanted(link)) self.send(link, Header::of(round), shared...);
      }
    };
    std::apply([&](const auto&... vectors) { send(self.share_compressed(vectors)...); },
               self.state().sent[round % 2]);
  }

  decltype(auto) estimate(const State& state) const { return estimate_of(method, state.method); }
};

template <class Method, class Vec>
using NeighborRounds = Synchronizer<NeighborExchange<Method, Vec>>;

/// In the order of the links. Taking two at a time halves the passes over the sum.
template <class Vec>
Vec sum_over_links(auto& self, auto term) {
  const LinkIndex degree = self.degree();
  LinkIndex link = degree < 2 ? 0 : 2;
  Vec sum = degree < 2 ? Vec{} : Vec(term(0) + term(1));
  for (; link + 2 <= degree; link += 2) sum = sum + term(link) + term(link + 1);
  if (link < degree) sum += term(link);
  return sum;
}

/// Σ_w (x − x_w). Summing differences gives exactly zero at consensus, so duals do not drift.
template <class Vec>
Vec disagreement(auto& self, const Vec& x, const auto& heard) {
  return sum_over_links<Vec>(self, [&](LinkIndex link) { return x - heard(link); });
}

/// The agent's row of (I − W) x.
template <class Vec>
Vec mixed_disagreement(auto& self, const Vec& x, const auto& heard) {
  return sum_over_links<Vec>(
      self, [&](LinkIndex link) { return (x - heard(link)) / self.mixing_divisor(link); });
}

}  // namespace gossipsim
