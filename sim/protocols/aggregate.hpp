#pragma once

#include "sim/engine/agent_view.hpp"
#include "sim/engine/pooled_vector.hpp"

namespace gossipsim {

/// The agent's row of W x, or what the rule of `aggregate` gives in its place. `heard(link)` points
/// to a neighbour's numbers, or is null for a link that has no part in it.
PooledVector aggregate_of(auto& self, const PooledVector& own, auto heard) {
  Aggregator& aggregator = self.aggregator();
  for (LinkIndex link = 0; link < self.degree(); ++link) {
    if (const double* vector = heard(link)) aggregator.add(vector, self.mixing_weight(link));
  }
  PooledVector result;
  aggregator.finish(own.data(), result.span());
  return result;
}

}  // namespace gossipsim
