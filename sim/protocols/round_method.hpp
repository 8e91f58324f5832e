#pragma once
// A method in rounds, in each of which every agent sends the same to all its neighbours. It has a
// `State` with the member `x`, or else `estimate(const State&)`; perhaps a `Link`, as
// self.link(link).method; and:
//
//     static constexpr RoundTraits kTraits;
//     static auto message(const State&);  // A std::tie of vectors.
//     void on_start(auto& self, State&) const;
//     void advance(auto& self, State&, std::uint64_t round, const auto& heard) const;
//
// The last computes round + 1. There `heard(link, index)` is a vector that this neighbour sent
// after `round`, or zero if it sent none, and `heard.own()` is what they heard from this agent.

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

#include "sim/engine/agent_view.hpp"
#include "sim/engine/vector_space.hpp"

namespace gossipsim {

/// When the first round needs a message, which agents then send as they start.
enum class Opening { kNever, kUnlessAtZero, kAlways };

struct RoundTraits {
  Opening opening = Opening::kUnlessAtZero;
  /// It can follow a RoundPlan, as one-way links and links that change by round need.
  bool follows_plan = false;
  /// Each receiver gets one share of its message, and of `static double weight(const State&)`.
  bool pushes = false;
  /// Its message is one vector, which each round replaces by `swap`. So Lockstep needs no copy.
  bool replaces_message = false;
  bool is_linear = false;  ///< See probe.hpp.

  bool opens(bool has_start) const {
    return opening == Opening::kUnlessAtZero ? has_start : opening == Opening::kAlways;
  }
};

template <class Method>
using MessageOf = decltype(Method::message(std::declval<const typename Method::State&>()));
/// Its message is one chain of any length, which it has compressed itself.
template <class Method>
inline constexpr bool kChainsItself =
    std::is_same_v<MessageOf<Method>, std::tuple<const VectorSpace::Chain&>>;
template <class Method>
inline constexpr std::size_t kVectorsOf = std::tuple_size_v<MessageOf<Method>>;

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
  method.on_start(self, state);
}

decltype(auto) estimate_of(const auto& method, const auto& state) {
  if constexpr (requires { state.x; })
    return (state.x);
  else
    return method.estimate(state);
}

/// In the order of the links. Taking two at a time halves the passes over the sum.
template <class Vec>
Vec sum_over_links(LinkIndex degree, auto term) {
  LinkIndex link = degree < 2 ? 0 : 2;
  Vec sum = degree < 2 ? Vec{} : Vec(term(0) + term(1));
  for (; link + 2 <= degree; link += 2) sum = sum + term(link) + term(link + 1);
  if (link < degree) sum += term(link);
  return sum;
}

/// Hands `use` the same sum, with its last two terms not yet worked out. That saves a long vector
/// two more passes, but `use` is compiled three times.
template <class Vec>
void use_sum_over_links(auto& self, auto term, auto use) {
  const LinkIndex degree = self.degree();
  if (degree < 2) return use(sum_over_links<Vec>(degree, term));
  if (degree == 2) return use(term(0) + term(1));
  use(sum_over_links<Vec>(degree - 2, term) + term(degree - 2) + term(degree - 1));
}

/// Σ_w (x − x_w). Summing differences gives exactly zero at consensus, so duals do not drift.
template <class Vec>
Vec disagreement(auto& self, const Vec& x, const auto& heard) {
  return sum_over_links<Vec>(self.degree(), [&](LinkIndex link) { return x - heard(link); });
}

/// Each link's term in the agent's row of (I − W) x.
auto mixing_terms(auto& self, const auto& x, const auto& heard) {
  return [&](LinkIndex link) { return (x - heard(link)) / self.mixing_divisor(link); };
}

/// Their sum.
template <class Vec>
Vec mixed_disagreement(auto& self, const Vec& x, const auto& heard) {
  return sum_over_links<Vec>(self.degree(), mixing_terms(self, x, heard));
}

/// An agent's row of C v, for a method that pushes v as its vector of that index.
PooledVector pushed(auto& self, const PooledVector& own, const auto& heard, std::size_t index = 0) {
  PooledVector sum = own / self.shares();
  for (LinkIndex link = 0; link < self.degree(); ++link) sum += heard(link, index);
  return sum;
}

double pushed_weight(auto& self, double own, const auto& heard) {
  double sum = own / self.shares();
  for (LinkIndex link = 0; link < self.degree(); ++link) sum += heard.weight(link);
  return sum;
}

}  // namespace gossipsim
