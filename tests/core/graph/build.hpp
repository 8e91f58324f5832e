#pragma once

#include <cstdint>
#include <utility>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {

/// Also checks that the draft needed no tidying.
inline Graph build(GraphDraft draft) {
  Remarks remarks;
  Graph graph(std::move(draft), remarks);
  REQUIRE(remarks.notes.empty());
  return graph;
}

inline Rng seeded(std::uint64_t seed = 1) { return {seed, 0, Purpose::kGraph}; }

}  // namespace gossipsim::testing
