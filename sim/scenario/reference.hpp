#pragma once
// The optimum against which runs are measured, and how far it is to be trusted.

#include "core/support/remarks.hpp"
#include "sim/algorithms/model.hpp"
#include "sim/measures/target_watch.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The one that is `given`, or was `solved` before, or else that of a solve. Both may be null.
Optimum find_reference(const Task& task, const Node* given, const Optimum* solved,
                       Remarks& remarks);

/// Tells the rule which gap shows the reference to be wrong. One that has no certificate is put to
/// that test at once, by a short descent.
void doubt_reference(Optimum& optimum, const Model& model, const Node* given, TargetRule& rule,
                     Remarks& remarks);

}  // namespace gossipsim
