// Algorithm 2 of Fercoq and Bianchi on a graph. Each agent's step depends on its own cost alone, so
// one stiff agent does not slow the rest.

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/primal_dual_exchange.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct DistributedCdpd : PrimalDualExchange<Vec> {
  explicit DistributedCdpd(double dual_step) : sigma(dual_step) {}

  double sigma;

  void on_wake(auto& self) const {
    const double stiffness = self.smoothness() + sigma * self.neighbors();
    // One that is left alone with a flat cost may take any step.
    this->step_and_send(self, kShareOfBound / (stiffness > 0 ? stiffness : sigma), sigma, 1);
  }
};

Launcher configure_distributed_cdpd(Setup& setup) {
  return launch<DistributedCdpd>(setup, setup.number("sigma", [&] {
    if (!has_fresh_news(setup.model())) setup.doubt = {"sigma"};
    return automatic_dual_step(setup.model());
  }));
}

}  // namespace

AlgorithmType distributed_cdpd() {
  return {{"distributed-cdpd",
           "Fercoq and Bianchi's primal-dual coordinate descent, with a step per agent",
           {automatic_key("sigma", "the dual step")}},
          configure_distributed_cdpd,
          supported::kAsynchronous + supported::kByGradients + Feature::kCompression +
              Feature::kMembers};
}

}  // namespace gossipsim
