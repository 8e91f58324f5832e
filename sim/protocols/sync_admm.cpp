// Synchronous ADMM on edges: section III of Iutzeler, Bianchi, Ciblat and Hachem.

#include <cstdint>
#include <tuple>

#include "sim/protocols/components.hpp"
#include "sim/protocols/launch_rounds.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct AdmmRound {
  double rho;

  struct State {
    Vec x;
    Vec b;
  };
  static constexpr RoundTraits kTraits{.is_linear = true};

  static auto message(const State& state) { return std::tie(state.x); }
  static void on_start(auto& /*self*/, State& /*state*/) {}

  void advance(auto& self, State& state, std::uint64_t /*round*/, const auto& heard) const {
    if (self.degree() == 0) return proximal_step(self, 1 / rho, state.x);
    // Z is the mean of the edges' midpoints.
    const Vec x_minus_z = disagreement(self, state.x, heard) / (2.0 * self.degree());
    state.b += x_minus_z;
    self.prox(1 / (rho * self.degree()), state.x - x_minus_z - state.b, state.x);
    self.count_update();
  }
};

Launcher configure_sync_admm(Setup& setup) {
  const ComponentSetup components = read_components(setup);
  if (components.memberships) return launch_relaying_admm(setup, components);
  return launch_rounds<AdmmRound>(setup, components.rho);
}

}  // namespace

AlgorithmType sync_admm() {
  return {.declaration = {"sync-admm", "ADMM in synchronous rounds", RoundRules::keys(admm_keys())},
          .configure = configure_sync_admm,
          .supports = supported::kSynchronous + Feature::kKinks + Feature::kCompression,
          .solves_prox = true};
}

}  // namespace gossipsim
