#pragma once

#include "sim/results/json.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The summary's `plots`: those asked for, checked against what the results will hold, or else the
/// usual ones. Each has a `kind` (curves, outcome or heatmap), `x`, `y`, the `name` of its files
/// and, for a heat map, a `value`.
Json choose_plots(const Node* asked, const Json& summary);

}  // namespace gossipsim
