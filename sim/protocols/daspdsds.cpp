// DASPDSDS: algorithm 7 of Wen, Yue, Tang and Peng, with the 1/μ that its dual step lacks in print.
// The steps follow the agent's own count of updates, since a network has no global one.

#include <algorithm>
#include <cstdint>

#include "sim/algorithms/step_keys.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/primal_dual_exchange.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct Daspdsds : PrimalDualExchange<Vec> {
  explicit Daspdsds(const AdmmdsSteps& given) : steps(given) {}

  AdmmdsSteps steps;

  void on_wake(auto& self) const {
    const std::uint64_t k = self.state().updates;
    this->step_and_send(self, steps.tau.at(k) / std::max(self.neighbors(), 1U), 1 / steps.mu.at(k),
                        steps.relaxation);
  }
};

Launcher configure_daspdsds(Setup& setup) {
  if (setup.is_auto("mu") && !has_fresh_news(setup.model()))
    setup.doubt = {.key = "mu", .is_inverse = true};
  return launch<Daspdsds>(setup, read_graph_admmds_steps(setup));
}

}  // namespace

AlgorithmType daspdsds() {
  return {
      {"daspdsds", "Wen et al.'s asynchronous primal-dual splitting, algorithm 7", admmds_keys()},
      configure_daspdsds,
      supported::kAsynchronous + supported::kByGradients + Feature::kCompression +
          Feature::kMembers};
}

}  // namespace gossipsim
