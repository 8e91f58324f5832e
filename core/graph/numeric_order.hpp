#pragma once

#include "core/graph/graph.hpp"

namespace gossipsim {

/// If every id is an integer, of any length, renumbers the agents from the lowest id up.
void put_in_numeric_order(GraphDraft& draft, Remarks& remarks);

}  // namespace gossipsim
