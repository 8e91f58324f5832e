#include "sim/algorithms/footprint.hpp"

#include "sim/engine/layout.hpp"
#include "sim/engine/vector_pool.hpp"

namespace gossipsim {

double Footprint::bytes_on(const Model& model) const {
  const auto slot = static_cast<double>(VectorPool(model.problem->dimension()).slot_bytes());
  const auto bytes = [slot](const Part& part) {
    return static_cast<double>(part.bytes) + static_cast<double>(part.vectors) * slot;
  };
  const double message = kCacheLine + (agent.vectors > 0 ? slot : 0);
  return static_cast<double>(model.graph->agents()) * (bytes(agent) + message) +
         static_cast<double>(model.graph->arcs()) * bytes(link);
}

}  // namespace gossipsim
