#pragma once
// ADMM's components: sets of agents that must agree. The first member of each leads it.

#include <cstdint>
#include <memory>
#include <vector>

#include "sim/algorithms/algorithm.hpp"
#include "sim/engine/agent_view.hpp"

namespace gossipsim {

/// What one agent knows of one component that it belongs to.
struct Membership {
  struct Peer {
    LinkIndex link;
    std::uint32_t slot;  ///< The component's place among that agent's memberships.
  };

  std::uint32_t seat;  ///< This agent's place in the component; the leader has 0.
  bool is_clique;
  /// In order of seats: all other members for a leader or in a clique, else the leader alone.
  std::vector<Peer> peers;

  bool leads() const { return seat == 0; }
};

struct ComponentSetup {
  double rho;
  /// Per agent; null for `components: edges`.
  std::shared_ptr<const std::vector<std::vector<Membership>>> memberships;
};

/// `rho` and `components`.
std::vector<Key> admm_keys();
ComponentSetup read_components(Setup& setup);

/// The forms of the two ADMMs for components other than edges.
Launcher launch_polling_admm(Setup& setup, const ComponentSetup& components, double relaxation);
Launcher launch_relaying_admm(Setup& setup, const ComponentSetup& components);

}  // namespace gossipsim
