#pragma once
// The optimum against which runs are measured, and how far it is to be trusted.

#include <memory>
#include <utility>

#include "core/support/remarks.hpp"
#include "sim/algorithms/model.hpp"
#include "sim/measures/target_watch.hpp"
#include "sim/scenario/optima.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// That of all agents is the one that is `given`, or was `solved` before, or else that of a solve.
/// Both may be null.
std::shared_ptr<Optima> find_optima(const Task& task, const Node* given, const Optimum* solved,
                                    Remarks& remarks);

/// The F of those who count at the end, with the first period's costs, and its optimum.
std::pair<std::shared_ptr<const Objective>, Optimum> last_reference(
    const Node& scenario, const Model& model, const Node* given, Optima& optima, Remarks& remarks);

/// Tells the rule which gap shows the reference to be wrong. One that has no certificate is put to
/// that test at once, by a short descent.
void doubt_reference(Optimum& optimum, const Objective& objective, const Node* given,
                     TargetRule& rule, Remarks& remarks);

}  // namespace gossipsim
