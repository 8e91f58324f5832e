// Synchronous ADMM on edges: section III of Iutzeler, Bianchi, Ciblat and Hachem.

#include "sim/protocols/auto_steps.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/solo_steps.hpp"
#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct AdmmRound {
  double rho;

  struct State {
    Vec x;
    Vec b;
  };

  void advance(auto& self, State& state, std::uint64_t /*round*/, const auto& heard) const {
    if (self.degree() == 0) return proximal_step(self, 1 / rho, state.x);
    // Z is the mean of the edges' midpoints.
    const Vec x_minus_z = disagreement(self, state.x, heard) / (2.0 * self.degree());
    state.b += x_minus_z;
    self.prox(1 / (rho * self.degree()), state.x - x_minus_z - state.b, state.x);
    self.count_update();
  }
};

template <class Vec>
using SyncAdmm = Synchronizer<AdmmRound<Vec>, Vec>;

Launcher configure_sync_admm(Setup& setup) {
  return launch<SyncAdmm>(setup,
                          setup.number("rho", [&] { return automatic_penalty(setup.model()); }));
}

}  // namespace

AlgorithmType sync_admm() {
  return {{"sync-admm", "ADMM in synchronous rounds", {automatic_key("rho", "the penalty")}},
          configure_sync_admm};
}

}  // namespace gossipsim
