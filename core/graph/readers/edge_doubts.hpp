#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/readers/edge_columns.hpp"

namespace gossipsim {

struct FirstEdge {
  std::vector<std::string> cells;
  std::size_t line;
};

/// Tests what was guessed about the top of an edge list against the whole graph. Throws InputError
/// where another reading is as likely, and warns where one is possible.
void raise_doubts(const GraphDraft& draft, const EdgeColumns& columns, const FirstEdge& first,
                  const TextFile& file, Remarks& remarks);

}  // namespace gossipsim
