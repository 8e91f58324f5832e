#pragma once

#include <optional>

#include "core/text/columns.hpp"

namespace gossipsim {

/// What the user says about a graph that is written as rows. Whatever is left open is detected.
struct GraphTableOptions {
  std::optional<bool> header;  ///< Whether the first row is something other than edges.
  std::optional<ColumnChoice> source;
  std::optional<ColumnChoice> target;
  std::optional<ColumnChoice> weight;

  /// The name of a given key that only an edge list can have, or null.
  const char* edge_list_key() const {
    if (source) return "source";
    if (target) return "target";
    return weight ? "weight" : nullptr;
  }
};

}  // namespace gossipsim
