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
  // A busy agent has its old estimate and its unsent messages, and each link a queue.
  const bool is_timed = model.network.is_timed();
  const double agent_timing = is_timed ? 2 * kCacheLine + slot : 0;
  const double link_timing = is_timed ? kCacheLine : 0;
  return static_cast<double>(model.graph->agents()) * (bytes(agent) + message + agent_timing) +
         static_cast<double>(model.graph->arcs()) * (bytes(link) + link_timing);
}

}  // namespace gossipsim
