#pragma once
// The keys `delay` and `loss`, of the whole network or of one link.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/scenario/arc_delays.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// The shapes of two laws, which compute times have too.
Key lognormal_key();
Key pareto_key();

Shape delay_shape();
DelayLaw build_delay(const Node& delay, const Topology& topology, Remarks& remarks);

Shape loss_shape();
LossLaw build_loss(const Node& loss, Remarks& remarks);

}  // namespace gossipsim
