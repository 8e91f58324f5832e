// Randomized ADMM on general components. A leader polls its members and keeps Douglas and
// Rachford's variable ζ for each. Answers carry 2ρx − u rather than x: adding x to ζ diverges under
// delay.

#include <cstddef>
#include <cstdint>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "sim/protocols/components.hpp"
#include "sim/protocols/launch.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct PollingAdmm {
  ComponentSetup components;
  double relaxation;

  struct Seat {
    Vec zeta;
    bool awaited;
  };
  struct Share {  // Of one membership.
    Vec u;
    Newest newest;
    std::vector<Seat> seats;  // Only the leader has them.
    std::size_t awaited;
  };
  struct State {
    Vec x;
    std::vector<Share> shares;
    std::vector<std::uint32_t> led;
  };
  using Link = Nothing;
  enum class Kind : std::uint8_t { kPoll, kAnswer, kResult };
  struct Header {
    Kind kind;
    std::uint32_t slot;  // The receiver's.
    std::uint32_t seat;  // The sender's.
  };
  static constexpr ProtocolTraits kTraits{.sends_at_every_wakeup = false,
                                          .hooks = {.kind_of = true, .readiness = true}};

  static std::string describe(Header header) {
    return header.kind == Kind::kPoll ? "poll" : header.kind == Kind::kAnswer ? "answer" : "result";
  }

  static auto kind_of(Header header) { return std::tuple(header.kind, header.slot, header.seat); }

  Readiness readiness(auto& self) const { return {!self.state().led.empty()}; }

  void on_start(auto& self) const {
    State& state = self.state();
    state.shares.resize((*components.memberships)[self.index()].size());
    for (std::uint32_t slot = 0; slot < state.shares.size(); ++slot) {
      if (!membership(self, slot).leads()) continue;
      state.led.push_back(slot);
      state.shares[slot].seats.resize(membership(self, slot).peers.size() + 1);
    }
    if (!self.has_start()) return;
    state.x = self.start();
    for (Share& share : state.shares) {
      share.u = components.rho * state.x;
      for (Seat& seat : share.seats) seat.zeta = share.u;
    }
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    if (state.led.empty()) return;
    const std::uint32_t slot = state.led[self.random_below(state.led.size())];
    Share& share = state.shares[slot];
    for (Seat& seat : share.seats) seat.awaited = true;
    share.awaited = share.seats.size();
    hand_out_u(self, slot, Kind::kPoll);
    take_answer(self, slot, 0, answer(self, share));
  }

  void on_message(auto& self, const auto& message) const {
    const Header header = message.header;
    if (header.kind == Kind::kAnswer)
      return take_answer(self, header.slot, header.seat, message.vector());
    Share& share = self.state().shares[header.slot];
    if (!share.newest.admits(message.stamp)) return;
    share.u = message.vector();
    if (header.kind != Kind::kPoll) return;
    const Membership& own = membership(self, header.slot);
    self.send(message.link, {Kind::kAnswer, own.peers[0].slot, own.seat}, answer(self, share));
  }

  const Vec& estimate(const State& state) const { return state.x; }

  const Membership& membership(auto& self, std::uint32_t slot) const {
    return (*components.memberships)[self.index()][slot];
  }

  // u = 2 mean(ζ) − ζ(v), for each member.
  void hand_out_u(auto& self, std::uint32_t slot, Kind kind) const {
    Share& share = self.state().shares[slot];
    Vec twice_mean{};
    for (const Seat& seat : share.seats) twice_mean += seat.zeta;
    twice_mean /= static_cast<double>(share.seats.size()) / 2;
    share.u = twice_mean - share.seats[0].zeta;
    std::size_t seat = 1;
    for (const Membership::Peer& peer : membership(self, slot).peers) {
      self.send(peer.link, {kind, peer.slot, 0}, twice_mean - share.seats[seat++].zeta);
    }
  }

  Vec answer(auto& self, const Share& polled) const {
    State& state = self.state();
    Vec sum_of_u{};
    for (const Share& share : state.shares) sum_of_u += share.u;
    const double step = 1 / (components.rho * static_cast<double>(state.shares.size()));
    self.prox(step, step * sum_of_u, state.x);
    self.count_update();
    return 2 * components.rho * state.x - polled.u;
  }

  void take_answer(auto& self, std::uint32_t slot, std::uint32_t from, const auto& answer) const {
    Share& share = self.state().shares[slot];
    Seat& seat = share.seats[from];
    seat.zeta += relaxation * (answer - seat.zeta);
    if (std::exchange(seat.awaited, false) && --share.awaited == 0)
      hand_out_u(self, slot, Kind::kResult);
  }
};

}  // namespace

Launcher launch_polling_admm(Setup& setup, const ComponentSetup& components, double relaxation) {
  return launch<PollingAdmm>(setup, components, relaxation);
}

}  // namespace gossipsim
