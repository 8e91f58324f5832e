#include "sim/protocols/push_sum.hpp"

#include "sim/protocols/launch.hpp"
#include "sim/protocols/objections.hpp"

namespace gossipsim {

AlgorithmType push_sum() {
  return {.declaration = {"push-sum", "averaging by broadcast running totals, exact under loss"},
          .configure =
              [](Setup& setup) {
                return has_closed_links(setup.model()) ? launch_on_vectors<PushSumByLink>(setup)
                                                       : launch<PushSum>(setup);
              },
          .objection = first_of<needs_no_rounds, needs_average, needs_no_noise>,
          .reads_data = false};
}

}  // namespace gossipsim
