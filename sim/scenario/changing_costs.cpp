#include "sim/scenario/changing_costs.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/problems/quadratic.hpp"

namespace gossipsim {
namespace {

using Data = std::shared_ptr<const Dataset>;

// Each replication has a walk of its own, which is the same for every method.
void let_centers_drift(double deviation, Task& task) {
  const auto first = std::static_pointer_cast<const QuadraticProblem>(task.problem);
  task.over_time = [first, deviation](const Streams& streams, const Data& /*none*/) {
    return [first, deviation, rng = streams.open(Purpose::kDrift), centers = first->centers(),
            reached = std::uint64_t{0}](std::uint64_t period) mutable {
      for (; reached < period; ++reached) {
        for (double& center : centers) center += deviation * rng.normal();
      }
      return std::make_shared<const QuadraticProblem>(first->curvatures(), centers, first->l1(),
                                                      first->box());
    };
  };
}

// Steps must suit the stiffest period. So many are looked at, a stride apart.
void note_smoothness(const CostSequence& costs, std::uint64_t count, std::uint64_t stride,
                     Task& task) {
  task.greatest_smoothness.assign(task.problem->agents(), 0);
  for (std::uint64_t look = 0; look < count; ++look) {
    const std::shared_ptr<const Problem> problem = look > 0 ? costs(look * stride) : task.problem;
    for (AgentIndex agent = 0; agent < problem->agents(); ++agent) {
      double& greatest = task.greatest_smoothness[agent];
      greatest = std::max(greatest, problem->smoothness(agent));
    }
  }
}

void let_windows_slide(const Node& window, Task& task, Remarks& remarks) {
  constexpr std::uint64_t kMostLooks = 200;
  const std::size_t size = window.count();
  std::size_t most = 0;
  for (const auto& share : *task.shares) most = std::max(most, share.size());
  if (most <= size) {
    remarks.warnings.push_back(window.located(
        fmt::format("no agent has more than {} rows, so the costs never change", most)));
  }
  task.over_time = [on_rows = task.on_rows, shares = task.shares, size](const Streams& /*streams*/,
                                                                        const Data& data) {
    return [=](std::uint64_t period) { return on_rows(data, windows_of(*shares, size, period)); };
  };
  const CostSequence costs = task.over_time({}, task.data);
  task.objective = task.problem = window.blamed_for([&] { return costs(0); });
  const std::uint64_t lap = 1 + 10 * most / size;
  if (!task.problem->is_neural())
    note_smoothness(costs, std::min(lap, kMostLooks), 1 + (lap - 1) / kMostLooks, task);
}

}  // namespace

Key change_key() {
  return optional(
      "change",
      shape::record(
          {required("period", shape::number({1e-15}), "the time from one change to the next"),
           optional("drift", shape::number({0, 1e100}), "the sd of each center's normal step"),
           optional("window", shape::count(1), "the rows that an agent holds at a time")}),
      "costs that change as time goes by");
}

void follow_change(const Node* change, Task& task, Remarks& remarks) {
  constexpr std::uint64_t kPeriodsLookedAt = 32;
  if (task.on_rows) {
    task.over_time = [on_rows = task.on_rows, shares = task.shares](const Streams& /*streams*/,
                                                                    const Data& data) {
      return [=](std::uint64_t /*period*/) { return on_rows(data, *shares); };
    };
  }
  if (change == nullptr) return;
  const bool is_quadratic = dynamic_cast<const QuadraticProblem*>(task.problem.get()) != nullptr;
  const std::string way = is_quadratic ? "drift" : task.on_rows ? "window" : "";
  if (way.empty() && !task.in_period) {
    change->fail("the costs of " + task.problem_type +
                 " cannot change; those of quadratic, average, problems whose agents hold data, "
                 "and your own can");
  }
  for (const Node& key : change->items) {
    if (key.key == "period" || key.key == way) continue;
    key.fail(fmt::format("the costs of {} change by {}", task.problem_type,
                         way.empty() ? "the epoch in their request" : '"' + way + '"'));
  }
  if (is_quadratic) return let_centers_drift((*change)[way].number(), task);
  if (task.on_rows) return let_windows_slide((*change)[way], task, remarks);
  task.over_time = [costs = task.in_period](const Streams& /*streams*/, const Data& /*none*/) {
    return costs;
  };
  note_smoothness(task.in_period, kPeriodsLookedAt, 1, task);
}

}  // namespace gossipsim
