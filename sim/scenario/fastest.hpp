#pragma once
// `neighbor_selection: fastest`, and `rate: fastest` with it.

#include <memory>

#include "sim/algorithms/model.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// Refuses clocks that do not go with the selection.
void check_fastest(const Node& scenario, const Network& network);

/// Gives the model the fastest activation, if the scenario asks. `known` saves the search.
void settle_fastest(Model& model, const Node& scenario,
                    std::shared_ptr<const FastestActivation> known, Remarks& remarks);

/// The share of the bound that is not reached.
double certified_gap(const FastestActivation& found);

}  // namespace gossipsim
