// Synchronous ADMM on general components. The members of a clique exchange x directly. In any other
// component the leader gathers them, and relays their mean as soon as it has all, so a round still
// takes one wake-up. Waiting and resending follow the synchronizer.

#include "sim/protocols/components.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct RelayingAdmm {
  ComponentSetup components;

  struct Share {  // Of one membership.
    RoundStore<Vec> means;
    std::size_t gathered;  // Peers whose x of the current round is known to be here.
  };
  struct State {
    RoundStore<Vec> x;
    Vec b;
    std::uint64_t round;
    std::vector<Share> shares;
  };
  struct Link {
    RoundStore<Vec> x;
    bool wants_x;
  };
  struct Header {
    std::uint64_t round;
    std::uint32_t slot;  // The receiver's, for a mean; else kX.
  };
  static constexpr std::uint32_t kX = ~std::uint32_t{0};
  static constexpr std::size_t kVectors = 1;
  static constexpr bool kChoosesNeighbor = false;

  static std::string describe(Header header) {
    return "round-" + std::to_string(header.round) + (header.slot == kX ? " estimate" : " mean");
  }

  void on_start(auto& self) const {
    self.state().shares.resize(memberships(self).size());
    for (const Membership& own : memberships(self)) {
      if (relays(own)) continue;
      for (const Membership::Peer& peer : own.peers) self.link(peer.link).wants_x = true;
    }
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    const std::uint64_t round = state.round;
    if (std::ranges::all_of(state.shares,
                            [round](const Share& share) { return share.means.holds(round); })) {
      advance(self);
      send_x(self, state.round);
      gather(self);
      return;
    }
    for (std::uint64_t recent = std::max<std::uint64_t>(round - 1, 1); recent <= round; ++recent) {
      send_x(self, recent);
      for (std::size_t slot = 0; slot < state.shares.size(); ++slot) relay(self, slot, recent);
    }
  }

  void on_message(auto& self, const auto& message) const {
    const Header header = message.header;
    if (header.slot != kX)
      return self.state().shares[header.slot].means.keep(header.round, message.vector());
    self.link(message.link).x.keep(header.round, message.vector());
    gather(self);
  }

  const Vec& estimate(const State& state) const { return state.x[state.round]; }

  const std::vector<Membership>& memberships(auto& self) const {
    return (*components.memberships)[self.index()];
  }
  static bool relays(const Membership& own) { return own.leads() && !own.is_clique; }

  void advance(auto& self) const {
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
      if (share.means.holds(round) || !(own.leads() || own.is_clique)) continue;
      while (share.gathered < own.peers.size() &&
             self.link(own.peers[share.gathered].link).x.holds(round)) {
        ++share.gathered;
      }
      if (share.gathered < own.peers.size()) continue;
      Vec offset{};
      for (const Membership::Peer& peer : own.peers)
        offset += self.link(peer.link).x[round] - state.x[round];
      share.means.keep(round, state.x[round] + offset / static_cast<double>(own.peers.size() + 1));
      relay(self, slot, round);
    }
  }

  void send_x(auto& self, std::uint64_t round) const {
    const auto x = self.share(self.state().x[round]);
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (self.link(link).wants_x) self.send(link, {round, kX}, x);
    }
  }

  void relay(auto& self, std::size_t slot, std::uint64_t round) const {
    const Membership& own = memberships(self)[slot];
    const RoundStore<Vec>& means = self.state().shares[slot].means;
    if (!relays(own) || !means.holds(round)) return;
    const auto mean = self.share(means[round]);
    for (const Membership::Peer& peer : own.peers) self.send(peer.link, {round, peer.slot}, mean);
  }
};

}  // namespace

Launcher launch_relaying_admm(Setup& setup, const ComponentSetup& components) {
  return launch<RelayingAdmm>(setup, components);
}

}  // namespace gossipsim
