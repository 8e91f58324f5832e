#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/support/memory.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/neighbor_rounds.hpp"
#include "sim/protocols/round_backlog.hpp"

namespace gossipsim {

/// An agent's view in one round of a plan.
template <class Self>
struct InRound : Self {
  const RoundPlan& plan;
  std::uint64_t round;

  double mixing_divisor(LinkIndex link) const {
    return plan.mixing_divisor(this->arc(link), round);
  }
  /// One for itself, and one for each receiver.
  double shares() const { return plan.receivers(this->index(), round) + 1.0; }
};

/// The rounds of NeighborExchange, for the same methods, where links are one-way or change with the
/// round. Zeros are heard on a link that brings nothing. If a method has
///
///     static double weight(const State&);
///
/// it pushes: each receiver gets one share of its message and of that weight.
template <class Method, class Vec>
struct PlannedExchange {
  Method method;
  std::shared_ptr<const RoundBacklog> backlog;

  using Usual = NeighborExchange<Method, Vec>;
  using Chain = VectorSpace::Chain;
  static constexpr bool kPushes = requires(const typename Method::State state) {
    Method::weight(state);
  };
  static constexpr bool kIsPlanned = true;
  static constexpr std::size_t kVectors = 1;

  struct Topic {
    double weight;
  };
  using Header = RoundHeader<Topic>;
  struct Parcel {
    std::uint64_t round = 0;
    Chain vectors;
    double weight = 0;
    std::uint64_t reminders = 0;
  };
  struct State : RoundState {
    typename Method::State method;
    std::vector<Parcel> sent;  // The last few, by round, in a circle.
    std::uint64_t times_overdue;
  };
  struct Link {
    std::vector<Parcel> waiting;  // In order.
  };

  template <class Self>
  struct Heard {
    const Self& self;
    std::uint64_t round;
    PooledVector zero{};

    decltype(auto) operator()(LinkIndex link, std::size_t index = 0) const {
      const Parcel* parcel = parcel_of(self.link(link), round);
      if constexpr (std::is_same_v<Vec, Chain>) {
        return parcel != nullptr ? parcel->vectors : Chain();
      } else {
        const double* at = parcel != nullptr ? parcel->vectors.first() : zero.data();
        for (; parcel != nullptr && index > 0; --index) at = VectorPool::follower_of(at);
        return VectorView(at);
      }
    }
    double weight(LinkIndex link) const {
      const Parcel* parcel = parcel_of(self.link(link), round);
      return parcel != nullptr ? parcel->weight : 0;
    }
  };

  static const Parcel* parcel_of(const Link& link, std::uint64_t round) {
    return !link.waiting.empty() && link.waiting[0].round == round ? link.waiting.data() : nullptr;
  }
  static std::string describe(Topic /*topic*/) { return kPushes ? "share" : "estimate"; }
  static bool opens(bool has_start) { return Usual::opens(has_start); }

  void on_start(auto& self) const {
    start_method(self, method, self.state().method);
    if (opens(self.has_start())) publish(self);
  }

  bool is_ready(auto& self) const {
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (awaits(self, link)) return false;
    }
    return true;
  }

  bool awaits(auto& self, LinkIndex link) const {
    const std::uint64_t round = self.state().round;
    return round > 0 && uses(self, back_from(self, link), round) &&
           parcel_of(self.link(link), round) == nullptr;
  }

  void advance(auto& self) const {
    using Self = std::remove_cvref_t<decltype(self)>;
    State& state = self.state();
    const InRound<Self> in_round{self, backlog->plan(), planned(self, state.round)};
    method.advance(in_round, state.method, in_round.round, Heard<Self>{self, state.round});
    for (Link& link : self.links()) {
      if (parcel_of(link, state.round) != nullptr) link.waiting.erase(link.waiting.begin());
    }
    state.times_overdue = 0;
    publish(self);
  }

  void take(auto& self, const auto& message) const {
    const std::uint64_t round = message.header.round;
    std::vector<Parcel>& waiting = self.link(message.link).waiting;
    const auto place = std::ranges::lower_bound(waiting, round, {}, &Parcel::round);
    if (round < self.state().round || (place != waiting.end() && place->round == round)) return;
    waiting.insert(place, {round, message.vector(), message.header.topic.weight});
  }

  void publish(auto& self) const {
    State& state = self.state();
    Parcel parcel{++state.round};
    double shares = 1;
    if constexpr (kPushes) {
      shares += backlog->plan().receivers(self.index(), planned(self, state.round));
      parcel.weight = Method::weight(state.method) / shares;
    }
    std::apply([&](const auto&... vectors) { parcel.vectors = chained(self, shares, vectors...); },
               Usual::message_of(state.method));
    if (state.sent.size() < backlog->kept_by(self.index())) state.sent.emplace_back();
    send(self, sent_in(state, state.round) = parcel, [](LinkIndex /*link*/) { return true; });
  }

  void resend(auto& self, std::uint64_t round, auto is_wanted) const {
    State& state = self.state();
    if (round == 0 || round > state.round || state.round - round >= state.sent.size()) return;
    send(self, sent_in(state, round), [&](LinkIndex link) {
      return state.round - round < backlog->on(self.arc(link)) && is_wanted(link);
    });
  }

  std::uint64_t rounds_kept(auto& self) const { return self.state().sent.size(); }

  bool can_ask(auto& self, LinkIndex link) const {
    return uses(self, self.arc(link), self.state().round);
  }

  /// Whether a receiver may lack a round, and have no way to ask for it.
  bool must_remind(auto& self) const {
    for (LinkIndex link = 0; backlog->plan().graph().has_one_way_links() && link < self.degree();
         ++link) {
      if (backlog->on(self.arc(link)) > 0) return true;
    }
    return false;
  }

  // A round goes out once more for each time that the longest wait since then was overdue. So a
  // short wait costs one repeat of each new round, and a long one repeats them all.
  void remind(auto& self) const {
    State& state = self.state();
    ++state.times_overdue;
    for (std::uint64_t round = state.round + 1 - state.sent.size(); round <= state.round; ++round) {
      std::uint64_t& reminders = sent_in(state, round).reminders;
      if (reminders >= state.times_overdue) continue;
      ++reminders;
      resend(self, round,
             [&](LinkIndex link) { return !uses(self, back_from(self, link), round); });
    }
  }

  decltype(auto) estimate(const State& state) const { return estimate_of(method, state.method); }

  static Parcel& sent_in(State& state, std::uint64_t round) {
    return state.sent[(round - 1) % state.sent.size()];
  }
  static std::uint64_t planned(auto& self, std::uint64_t round) {
    return round - (opens(self.has_start()) ? 1 : 0);
  }
  bool uses(auto& self, ArcIndex arc, std::uint64_t round) const {
    return backlog->plan().uses(arc, planned(self, round));
  }
  ArcIndex back_from(auto& self, LinkIndex link) const {
    return backlog->plan().graph().reverse(self.arc(link));
  }

  static Chain chained(auto& self, double shares, const auto&... vectors) {
    if constexpr (std::is_same_v<Vec, Chain>) {
      return (vectors, ...);
    } else {
      std::array copies{PooledVector(vectors / shares)...};
      self.expect_vectors(copies.size());
      Chain chain;
      for (PooledVector& copy : copies) self.compress(copy);
      for (auto copy = copies.rbegin(); copy != copies.rend(); ++copy) chain.prepend(*copy);
      return chain;
    }
  }

  void send(auto& self, const Parcel& parcel, auto is_wanted) const {
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (uses(self, self.arc(link), parcel.round) && is_wanted(link))
        self.send(link, Header::of(parcel.round, {parcel.weight}), parcel.vectors);
    }
  }
};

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

/// Adds what its rounds keep to the memory that the setup expects so far.
template <class Vec = PooledVector, class Method>
Launcher launch_planned_rounds(Setup& setup, Method method) {
  using Exchange = PlannedExchange<Method, Vec>;
  constexpr std::size_t kVectors = Exchange::Usual::kVectors;
  const auto backlog = std::make_shared<const RoundBacklog>(setup);
  const auto parcel =
      static_cast<double>(sizeof(typename Exchange::Parcel) +
                          kVectors * VectorPool(setup.problem().dimension()).slot_bytes());
  setup.settings().blamed_for([&] {
    check_memory(backlog->kept_by_all() * parcel,
                 "keeping the rounds that may have to be repeated (\"barrier: true\" keeps one)");
  });
  setup.expect_memory(setup.expected_memory() +
                      footprint_of<Synchronizer<Exchange>>().bytes_on(setup.model()) +
                      backlog->kept_by_all() * parcel);
  return launch_in<VectorSpace>(
      setup.model(),
      Synchronizer<Exchange>{RoundRules(setup, kVectors), {std::move(method), backlog}});
}

}  // namespace gossipsim
