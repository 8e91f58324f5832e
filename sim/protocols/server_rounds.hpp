#pragma once
// Rounds that a server leads: it sends x to some clients, and moves by the mean of the changes that
// come back in time. `Method` has a `federation`, a `Memory` for each agent, `kVectors` in a
// message, and these const members. The server's:
//
//     void on_start(auto& self, Memory&);
//     void begin_round(Memory&);
//     void invite(auto& self, LinkIndex, Header, const Vec& x, const Memory&);
//     void note(Memory&, const auto& answer);  // A late one too.
//
// A client's:
//
//     void accept(Memory&, const auto& invitation);
//     Vec train(auto& self, const Vec& x, Memory&);  // Returns the change.
//     void answer(auto& self, LinkIndex, Header, const Vec& change, const Memory&);

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/support/stable_order.hpp"
#include "sim/engine/vector_space.hpp"
#include "sim/protocols/federation.hpp"

namespace gossipsim {

/// Who is asked in a round, and for how long.
struct Attendance {
  std::size_t clients;
  double deadline;

  static std::vector<Key> keys();
  Attendance(const Setup& setup, const Federation& federation, std::size_t vectors);
};

template <class Method>
struct ServerRounds {
  Method method;
  Attendance attendance;

  using Vec = PooledVector;
  struct State {
    Vec x;
    Vec changes;  // The server's sum, or a client's last.
    typename Method::Memory memory;
    std::vector<LinkIndex> order;  // This round's clients come first.
    std::uint32_t round;
    std::uint32_t awaited;
    std::uint32_t answers;
    bool must_train;
  };
  struct Link {
    bool is_awaited;
    VectorSpace::Chain answer;  // Kept for a robust rule, in place of adding it to `changes`.
  };
  struct Header {
    std::uint32_t round;
    bool is_answer;
  };
  static constexpr ProtocolTraits kTraits{
      .vectors = Method::kVectors,
      .sends_at_every_wakeup = false,
      .takes_newest_only = true,
      .hooks = {.on_timer = true, .readiness = true, .server = true, .exposed = true}};

  static std::string describe(Header header) { return header.is_answer ? "change" : "model"; }
  AgentIndex server() const { return method.federation.server; }
  Readiness readiness(auto& self) const { return {self.state().must_train}; }
  const Vec& estimate(const State& state) const { return state.x; }
  static const Vec& exposed(const State& state) { return state.changes; }

  void on_start(auto& self) const {
    if (self.index() != server()) return;
    State& state = self.state();
    if (self.has_start()) state.x = self.start();
    state.order = plain_order<LinkIndex>(self.degree());
    method.on_start(self, state.memory);
    begin_round(self);
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    if (!std::exchange(state.must_train, false)) return;
    Vec change = method.train(self, state.x, state.memory);
    if (self.index() != server()) {
      swap(state.changes, change);
      return method.answer(self, method.federation.link_to_server(self.index()),
                           Header{state.round, true}, state.changes, state.memory);
    }
    state.changes += change;
    ++state.answers;
    if (state.awaited == 0) self.set_timer(0, 0);  // It goes off once this work is done.
  }

  void on_message(auto& self, const auto& message) const {
    State& state = self.state();
    if (!message.header.is_answer) {
      state.x = message.vector();
      state.round = message.header.round;
      state.must_train = true;
      return method.accept(state.memory, message);
    }
    method.note(state.memory, message);
    if (message.header.round != state.round ||
        !std::exchange(self.link(message.link).is_awaited, false))
      return;
    if (self.options().aggregation.is_robust()) {
      self.link(message.link).answer = message.vector();
    } else {
      state.changes += message.vector();
    }
    ++state.answers;
    if (--state.awaited == 0) end_round(self);
  }

  void on_timer(auto& self, int /*tag*/) const {
    State& state = self.state();
    for (std::size_t k = 0; k < attendance.clients; ++k)
      self.link(state.order[k]).is_awaited = false;
    state.awaited = 0;
    end_round(self);
  }

  void end_round(auto& self) const {
    State& state = self.state();
    if (state.must_train) return;
    const double server_step = method.federation.server_step;
    if (self.options().aggregation.is_robust()) {
      state.x += server_step * robust_change(self);
    } else if (state.answers > 0) {
      state.x += server_step / state.answers * state.changes;
    }
    begin_round(self);
  }

  [[gnu::noinline]] Vec robust_change(auto& self) const {
    const State& state = self.state();
    const auto asked = std::span(state.order).first(attendance.clients);
    const bool trains = method.federation.server_trains;
    Vec change;
    // Too few answers would leave the round to a liar, or to the server's own cost.
    if (state.answers >= self.options().aggregation.least_neighbors(trains) + (trains ? 1 : 0)) {
      for (const LinkIndex link : asked) {
        if (const double* answer = self.link(link).answer.at(0))
          self.aggregator().add(answer, 1.0 / state.answers);
      }
      self.aggregator().finish(trains ? state.changes.data() : nullptr, change.span());
    }
    for (const LinkIndex link : asked) self.link(link).answer = {};
    return change;
  }

  void begin_round(auto& self) const {
    State& state = self.state();
    ++state.round;
    state.changes = self.zero();
    state.answers = 0;
    state.must_train = method.federation.server_trains;
    method.begin_round(state.memory);
    std::vector<LinkIndex>& order = state.order;
    for (std::size_t k = 0; k < attendance.clients; ++k) {
      if (attendance.clients < order.size())
        std::swap(order[k], order[k + self.random_below(order.size() - k)]);
      if (!self.can_send(order[k])) continue;
      self.link(order[k]).is_awaited = true;
      ++state.awaited;
      method.invite(self, order[k], Header{state.round, false}, state.x, state.memory);
    }
    if (attendance.deadline < kInfinity) self.set_timer(0, attendance.deadline);
  }
};

}  // namespace gossipsim
