// Randomized gossip of Boyd, Ghosh, Prabhakar and Shah.

#include "sim/protocols/launch.hpp"
#include "sim/protocols/pairwise_averaging.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct OwnValue {
  struct State {
    Vec x;
  };
  static constexpr bool kStartsAtValue = true;

  // The cost is ½‖x − c‖², so c = −∇f(0).
  void on_start(auto& self) const { self.state().x = -self.gradient(Vec{}); }
  void before_request(auto& self) const { self.count_update(); }
  void before_reply(auto& self) const { self.count_update(); }
};

template <class Vec>
using GossipAverage = PairwiseAveraging<OwnValue<Vec>, Vec>;

Launcher configure_gossip_average(Setup& setup) {
  warn_of_dropped_replies(setup);
  return launch<GossipAverage>(setup, Gains(setup));
}

}  // namespace

AlgorithmType gossip_average() {
  return {.declaration = {"gossip-average", "pairwise averaging of Boyd et al.", {Gains::key()}},
          .configure = configure_gossip_average,
          .supports = supported::kAveraging + Feature::kCompression,
          .reads_data = false};
}

}  // namespace gossipsim
