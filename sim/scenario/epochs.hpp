#pragma once
// A scenario's timeline: putting it together, and checking every epoch that it has.

#include "sim/engine/roster.hpp"
#include "sim/scenario/catalog.hpp"

namespace gossipsim {

/// Adds the adversary and the costs' changes to the leaves and joins of the model's network, and
/// the measures that go with them to its own.
void build_timeline(const Node& scenario, const Catalog& catalog, const Streams& streams,
                    Model& model, Remarks& remarks);

/// Refuses a time at which nobody counts, or at which those who do have no optimum. Warns of one at
/// which they cannot reach each other, and of a turn that the run never gets to.
void check_epochs(const Node& scenario, const Model& model, Remarks& remarks);

/// Who counts when a run has gone as far as `stop` lets it.
Roster last_roster(const Node& stop, const Model& model);

}  // namespace gossipsim
