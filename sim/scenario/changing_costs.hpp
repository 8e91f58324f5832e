#pragma once
// The key `problem.change`.

#include "core/support/remarks.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Key change_key();

/// Gives a task its `over_time`, and the costs of the first period. `change` may be null.
void follow_change(const Node* change, Task& task, Remarks& remarks);

}  // namespace gossipsim
