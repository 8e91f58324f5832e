// Synchronous ADMM on general components. The members of a clique exchange x directly. In any other
// component the leader gathers them, and relays their mean as soon as it has all, so a round still
// takes one wake-up.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "sim/protocols/components.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/round_store.hpp"
#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct RelayingExchange {
  ComponentSetup components;

  struct Share {  // Of one membership.
    RoundStore<Vec> means;
    std::size_t gathered;  // Peers whose x of the current round is known to be here.
  };
  struct State : RoundState {
    RoundStore<Vec> x;
    Vec b;
    std::vector<Share> shares;
  };
  struct Link {
    RoundStore<Vec> x;
    bool wants_x;
    bool sends_x;
  };
  using Topic = std::uint32_t;  // For a mean, the receiver's slot; else kX.
  using Header = RoundHeader<Topic>;
  static constexpr bool kIsPlanned = false;
  static constexpr Topic kX = ~Topic{0};
  static constexpr auto kEveryLink = [](LinkIndex /*link*/) { return true; };

  static std::string describe(Topic topic) { return topic == kX ? "estimate" : "mean"; }
  static bool opens(bool /*has_start*/) { return false; }

  void on_start(auto& self) const {
    State& state = self.state();
    state.shares.resize(memberships(self).size());
    if (self.has_start()) {
      state.x.assume(self.start());
      for (Share& share : state.shares) share.means.assume(state.x[0]);
    }
    for (const Membership& own : memberships(self)) {
      for (const Membership::Peer& peer : own.peers) {
        self.link(peer.link).wants_x |= !relays(own);
        self.link(peer.link).sends_x |= gathers(own);
      }
    }
  }

  bool is_ready(auto& self) const {
    const State& state = self.state();
    return std::ranges::all_of(state.shares,
                               [&](const Share& share) { return share.means.holds(state.round); });
  }

  bool awaits(auto& self, LinkIndex link) const {
    const State& state = self.state();
    if (self.link(link).sends_x && !self.link(link).x.holds(state.round)) return true;
    for (std::size_t slot = 0; slot < state.shares.size(); ++slot) {
      const Membership& own = memberships(self)[slot];
      if (!gathers(own) && own.peers[0].link == link &&
          !state.shares[slot].means.holds(state.round))
        return true;
    }
    return false;
  }

  void advance(auto& self) const {
    step(self);
    send_x(self, self.state().round, kEveryLink);
    gather(self);
  }

  void take(auto& self, const auto& message) const {
    const Header header = message.header;
    if (header.topic != kX)
      return self.state().shares[header.topic].means.keep(header.round, message.vector());
    self.link(message.link).x.keep(header.round, message.vector());
    gather(self);
  }

  void resend(auto& self, std::uint64_t round, auto is_wanted) const {
    send_x(self, round, is_wanted);
    for (std::size_t slot = 0; slot < self.state().shares.size(); ++slot)
      relay(self, slot, round, is_wanted);
  }

  const Vec& estimate(const State& state) const { return state.x[state.round]; }

  const std::vector<Membership>& memberships(auto& self) const {
    return (*components.memberships)[self.index()];
  }
  static bool relays(const Membership& own) { return own.leads() && !own.is_clique; }
  static bool gathers(const Membership& own) { return own.leads() || own.is_clique; }

  void step(auto& self) const {
    State& state = self.state();
    const auto count = static_cast<double>(state.shares.size());
    Vec x = state.x[state.round];
    Vec x_minus_z{};
    for (Share& share : state.shares) {
      x_minus_z += (x - share.means[state.round]) / count;
      share.gathered = 0;
    }
    state.b += x_minus_z;
    self.prox(1 / (components.rho * count), x - x_minus_z - state.b, x);
    self.count_update();
    state.x.keep(++state.round, x);
  }

  // Works out the current round's mean of each component whose members have all been heard.
  void gather(auto& self) const {
    State& state = self.state();
    const std::uint64_t round = state.round;
    for (std::size_t slot = 0; slot < state.shares.size(); ++slot) {
      const Membership& own = memberships(self)[slot];
      Share& share = state.shares[slot];
      if (share.means.holds(round) || !gathers(own)) continue;
      while (share.gathered < own.peers.size() &&
             self.link(own.peers[share.gathered].link).x.holds(round)) {
        ++share.gathered;
      }
      if (share.gathered < own.peers.size()) continue;
      Vec offset{};
      for (const Membership::Peer& peer : own.peers)
        offset += self.link(peer.link).x[round] - state.x[round];
      share.means.keep(round, state.x[round] + offset / static_cast<double>(own.peers.size() + 1));
      relay(self, slot, round, kEveryLink);
      if (relays(own)) state.sent_at = self.now();
    }
  }

  void send_x(auto& self, std::uint64_t round, auto is_wanted) const {
    const auto x = self.share(self.state().x[round]);
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (self.link(link).wants_x && is_wanted(link)) self.send(link, Header::of(round, kX), x);
    }
  }

  void relay(auto& self, std::size_t slot, std::uint64_t round, auto is_wanted) const {
    const Membership& own = memberships(self)[slot];
    const RoundStore<Vec>& means = self.state().shares[slot].means;
    if (!relays(own) || !means.holds(round)) return;
    const auto mean = self.share(means[round]);
    for (const Membership::Peer& peer : own.peers) {
      if (is_wanted(peer.link)) self.send(peer.link, Header::of(round, peer.slot), mean);
    }
  }
};

template <class Vec>
using RelayingAdmm = Synchronizer<RelayingExchange<Vec>>;

}  // namespace

Launcher launch_relaying_admm(Setup& setup, const ComponentSetup& components) {
  return launch<RelayingAdmm>(setup, RoundRules(setup), components);
}

}  // namespace gossipsim
