#include "sim/protocols/push_sum.hpp"

#include "sim/protocols/launch.hpp"

namespace gossipsim {

AlgorithmType push_sum() {
  return {.declaration = {"push-sum", "averaging by broadcast running totals, exact under loss"},
          .configure =
              [](Setup& setup) {
                return has_closed_links(setup.model())
                           ? launch_in(setup, PushSumOf<PooledVector, true>{})
                           : launch<PushSum>(setup);
              },
          .supports = supported::kAveraging - Feature::kNoise + Feature::kOneWayLinks,
          .reads_data = false};
}

}  // namespace gossipsim
