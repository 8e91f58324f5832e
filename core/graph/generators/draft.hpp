#pragma once
// What the generators share.

#include <cstddef>
#include <string_view>

#include <fmt/format.h>

#include "core/graph/graph.hpp"
#include "core/graph/limits.hpp"
#include "core/support/error.hpp"

namespace gossipsim::generate {

template <class Value>
void require(bool holds, std::string_view key, Value value, std::string_view rule) {
  if (!holds) throw InputError(fmt::format("{} is {}, but must be {}", key, value, rule));
}

inline double pairs_among(double agents) { return agents * (agents - 1) / 2; }

/// An empty draft with room for `edges`, once the size has been checked.
inline GraphDraft start_draft(double agents, double edges) {
  require(agents >= 1, "agents", agents, "at least 1");
  check_graph_size(agents, edges);
  GraphDraft draft;
  draft.agents = static_cast<std::size_t>(agents);
  draft.edges.reserve(static_cast<std::size_t>(edges));
  return draft;
}

}  // namespace gossipsim::generate
