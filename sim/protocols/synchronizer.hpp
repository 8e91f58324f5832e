#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <tuple>
#include <type_traits>

#include "sim/engine/agent_view.hpp"
#include "sim/protocols/round_rules.hpp"

namespace gossipsim {

template <class Topic>
struct RoundHeader {
  std::uint64_t round : 63;
  std::uint64_t is_request : 1;
  [[no_unique_address]] Topic topic;

  static RoundHeader of(std::uint64_t round, Topic topic = {}) { return {round, false, topic}; }
};

/// An agent's place in the rounds.
struct RoundState {
  std::uint64_t round;
  double sent_at;  ///< When it last sent anything of this round for the first time.
  double wait;
  double ask_at;
  bool is_at_barrier;
};

/// Turns a method in rounds into a protocol that needs no global barrier. The iterates are the same
/// on any network; delay, loss and slow agents cost only time.
///
/// `Exchange` says what a round's messages are. It has a `State` that extends RoundState, a `Link`,
/// a `Topic` (an integer that tells a round's messages apart, or a weight), `estimate`,
/// `describe(topic)`, `kIsPlanned`, and:
///
///     static bool opens(bool has_start);             // Its on_start sends a round.
///     bool is_ready(auto& self) const;               // It holds all of the present round.
///     bool awaits(auto& self, LinkIndex) const;      // It lacks some of that from this link.
///     void advance(auto& self) const;                // Computes the next round, and sends it.
///     void take(auto& self, const auto& message) const;
///     void resend(auto& self, std::uint64_t round, auto is_wanted_on_link) const;
///
/// With `kIsPlanned`, a request may have no way to go; see NeighborExchange for what it then adds.
template <class Exchange>
struct Synchronizer {
  RoundRules rules;
  Exchange exchange;

  using State = typename Exchange::State;
  using Link = typename Exchange::Link;
  using Header = RoundHeader<typename Exchange::Topic>;
  static constexpr ProtocolTraits kTraits{
      .sends_at_every_wakeup = false,
      .hooks = {.kind_of = true, .numbers_in = true, .readiness = true}};
  static constexpr bool kIsPlanned = Exchange::kIsPlanned;

  static std::size_t numbers_in([[maybe_unused]] Header header) {
    if constexpr (std::is_same_v<typename Exchange::Topic, double>)
      return header.topic != 0 ? 1 : 0;
    return 0;
  }

  std::string describe(Header header) const {
    const std::string round =
        std::to_string(header.round - (Exchange::opens(rules.has_start()) ? 1 : 0));
    if (header.is_request) return "request for round " + round;
    return "round-" + round + " " + Exchange::describe(header.topic);
  }

  // So a busy agent's inbox drops nothing but repeats.
  static std::tuple<std::uint64_t, bool, std::uint32_t> kind_of(Header header) {
    std::uint32_t topic = 0;
    if constexpr (std::is_integral_v<typename Exchange::Topic>) topic = header.topic;
    return {std::uint64_t{header.round}, header.is_request != 0, topic};
  }

  void on_start(auto& self) const {
    exchange.on_start(self);
    if (self.state().round == 0) return;
    if (rules.is_on_request()) begin_waiting(self);
    report_to_barrier(self);
  }

  void on_wake(auto& self) const {
    if (may_advance(self)) {
      exchange.advance(self);
      if (rules.is_on_request()) begin_waiting(self);
      self.state().is_at_barrier = false;
      report_to_barrier(self);
    } else if (rules.is_on_request()) {
      ask_if_overdue(self);
    } else if (rules.resends_always()) {
      const std::uint64_t round = self.state().round;
      for (std::uint64_t recent = round + 1 - std::min(rounds_kept(self), round); recent <= round;
           ++recent)
        exchange.resend(self, recent, [](LinkIndex) { return true; });
    }
  }

  void on_message(auto& self, const auto& message) const {
    const std::uint64_t round = message.header.round;
    message.header.is_request ? answer(self, message.link, round) : exchange.take(self, message);
    // That neighbour has come this far, so what is missing from it was sent, and probably lost.
    if (rules.is_on_request() && round >= self.state().round &&
        (message.header.is_request || round > self.state().round) &&
        exchange.awaits(self, message.link) && can_ask(self, message.link))
      self.state().ask_at = self.now();
    report_to_barrier(self);
  }

  Readiness readiness(auto& self) const {
    if (may_advance(self)) return {};
    if (rules.resends_always()) return {false, self.now()};
    if constexpr (kIsPlanned) {
      if (rules.is_on_request() && exchange.must_remind(self)) return {false, self.state().ask_at};
    }
    for (LinkIndex link = 0; rules.is_on_request() && link < self.degree(); ++link) {
      if (may_have_missed(self, link)) return {false, self.state().ask_at};
    }
    return {false};
  }

  decltype(auto) estimate(const State& state) const { return exchange.estimate(state); }

  bool may_advance(auto& self) const {
    return rules.has_barrier() ? self.barrier().openings() >= self.state().round
                               : exchange.is_ready(self);
  }

  void report_to_barrier(auto& self) const {
    State& state = self.state();
    if (!rules.has_barrier() || state.is_at_barrier || state.round == 0 || !exchange.is_ready(self))
      return;
    state.is_at_barrier = true;
    self.barrier().arrive();
  }

  void begin_waiting(auto& self) const {
    State& state = self.state();
    state.sent_at = self.now();
    state.wait = rules.patience(self.index()).first_wait;
    state.ask_at = self.now() + state.wait;
  }

  bool may_have_missed(auto& self, LinkIndex link) const {
    return exchange.awaits(self, link) && rules.may_miss(self.arc(link)) && can_ask(self, link);
  }

  bool can_ask([[maybe_unused]] auto& self, [[maybe_unused]] LinkIndex link) const {
    if constexpr (kIsPlanned) return exchange.uses(self, self.arc(link), self.state().round);
    return true;
  }

  std::uint64_t rounds_kept([[maybe_unused]] auto& self) const {
    if constexpr (kIsPlanned) return self.state().sent.size();
    return 2;
  }

  // Sending one's own round again would not do: on a triangle, each could wait for the next.
  void ask_if_overdue(auto& self) const {
    State& state = self.state();
    if (self.now() < std::max(state.ask_at, self.clear_at())) return;
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (may_have_missed(self, link)) self.send(link, {state.round, true, {}});
    }
    if constexpr (kIsPlanned) exchange.remind(self);
    const RoundRules::Patience& patience = rules.patience(self.index());
    state.ask_at = self.now() + state.wait;
    state.wait = std::min(state.wait * patience.growth, patience.longest_wait);
  }

  void answer(auto& self, LinkIndex asker, std::uint64_t round) const {
    const State& state = self.state();
    const double left_at = rules.leaves_late() ? self.numbers_left_at(asker) : -kInfinity;
    const bool may_be_on_its_way =
        left_at >= self.now() ||
        (round == state.round &&
         self.now() - std::max(state.sent_at, left_at) <= rules.patience(self.index()).round_trip);
    if (round > state.round || round + rounds_kept(self) <= state.round || may_be_on_its_way)
      return;
    exchange.resend(self, round, [asker](LinkIndex link) { return link == asker; });
  }
};

}  // namespace gossipsim
