// Randomized gossip of Boyd, Ghosh, Prabhakar and Shah.

#include <optional>

#include "sim/protocols/launch.hpp"
#include "sim/protocols/objections.hpp"
#include "sim/protocols/pairwise_averaging.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct OwnValue {
  struct State {
    Vec x;
  };

  // The cost is ½‖x − c‖², so c = −∇f(0).
  void on_start(auto& self) const { self.state().x = -self.gradient(Vec{}); }
  void before_exchange(auto& self) const { self.count_update(); }
};

template <class Vec>
using GossipAverage = PairwiseAveraging<OwnValue<Vec>, Vec>;

Launcher configure_gossip_average(Setup& setup) {
  const std::optional<Compute>& compute = setup.model().network.compute;
  if (compute && !compute->keeps_all_messages && setup.graph().edges() > 0) {
    setup.warn(
        "a busy agent may drop a reply, which shifts the average for good; write "
        "compute: {mean: ..., inbox: all}");
  }
  return launch<GossipAverage>(setup, Gains(setup));
}

}  // namespace

AlgorithmType gossip_average() {
  return {{"gossip-average", "pairwise averaging of Boyd et al.", {Gains::key()}},
          configure_gossip_average,
          needs_average};
}

}  // namespace gossipsim
