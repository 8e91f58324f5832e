#pragma once
// The work behind one row of the table.

#include "sim/stress/finding.hpp"
#include "sim/stress/options.hpp"

namespace gossipsim::stress {

/// One algorithm on the user's scenario.
struct Subject {
  const Sweep& sweep;
  Specimen faultless;
  Node with_own_delay;  ///< Null if the scenario has none.
};

Finding without_faults(const Subject& subject, const Options& options, const JobProgress& report);
/// `control` is that finding, in which the algorithm held.
Finding under_fault(const Subject& subject, FaultKind kind, const Finding& control,
                    const Options& options, const JobProgress& report);

}  // namespace gossipsim::stress
