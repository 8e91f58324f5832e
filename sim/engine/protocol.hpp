#pragma once
// A protocol is a template on `Vec`, the type of a vector (a double in dimension 1). Its handlers
// are const, so all that changes is in `State` (one per agent) and `Link` (one per neighbour),
// which start at zero. A message is a `Header` and some vectors. It must also have:
//
//     static constexpr ProtocolTraits kTraits;
//     void on_start(auto& self) const;      // Also after a reset.
//     void on_wake(auto& self) const;
//     void on_message(auto& self, const auto& message) const;
//     Vec estimate(const State&) const;     // It may also take the time, after the state.
//     static std::string describe(Header);  // A noun, for a replay.

#include <cstddef>

#include "sim/engine/ready_clocks.hpp"

namespace gossipsim {

/// The members that a protocol may lack. Neither a misspelt nor an undeclared one compiles.
struct Hooks {
  bool on_timer = false;    ///< void on_timer(auto& self, int tag) const
  bool kind_of = false;     ///< static auto kind_of(Header): what `inbox: newest` tells apart.
  bool numbers_in = false;  ///< static std::size_t numbers_in(Header): those beyond its 64 bits.
  bool readiness = false;   ///< Readiness readiness(auto& self) const, for ready clocks.
  bool answers_while_busy = false;  ///< bool answers_while_busy() const; see api::ProtocolType.
  bool server = false;  ///< AgentIndex server() const: its estimate stands for every agent's.
  /// void on_neighbor(auto& self, LinkIndex, bool has_joined) const, for Feature::kMembers.
  bool on_neighbor = false;
  /// void on_new_value(auto& self, const Vec& shift) const, for a method that averages and reads
  /// its value only as it starts.
  bool on_new_value = false;
  /// const Vec& exposed(const State&) const: what attackers see in place of the estimate.
  bool exposed = false;

  bool operator==(const Hooks& other) const = default;
};

struct ProtocolTraits {
  std::size_t vectors = 1;  ///< Of a message.
  bool chooses_neighbor = false;
  bool sends_at_every_wakeup = true;  ///< To the chosen neighbour, or else to all.
  bool takes_newest_only = false;     ///< See Newest.
  bool is_linear = false;             ///< See protocols/probe.hpp.
  Hooks hooks;
};

template <class P, class Self>
constexpr Hooks hooks_found() {
  using Header = typename P::Header;
  Hooks found;
  found.on_timer = requires(const P protocol, const Self self) { protocol.on_timer(self, 0); };
  found.kind_of = requires(Header header) { P::kind_of(header); };
  found.numbers_in = requires(Header header) { P::numbers_in(header); };
  found.readiness = requires(const P protocol, const Self self) { protocol.readiness(self); };
  found.answers_while_busy = requires(const P protocol) { protocol.answers_while_busy(); };
  found.server = requires(const P protocol) { protocol.server(); };
  found.on_neighbor = requires(const P protocol, const Self self) {
    protocol.on_neighbor(self, 0, true);
  };
  found.on_new_value = requires(const P protocol, const Self self) {
    protocol.on_new_value(self, self.start());
  };
  found.exposed = requires(const P protocol, const Self self) { protocol.exposed(self.state()); };
  return found;
}

}  // namespace gossipsim
