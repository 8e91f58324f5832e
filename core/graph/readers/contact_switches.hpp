#pragma once

#include <cstddef>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// A row that takes a link up or down.
struct LinkSwitch {
  Edge ends;
  double time;
  bool up;
};

/// Adds the spells between the switches to the draft; a link that never goes down lasts until
/// `end`. Returns how many rows took down a link that was not up.
std::size_t add_switched_spells(std::vector<LinkSwitch> switches, double end, GraphDraft& draft);

}  // namespace gossipsim
