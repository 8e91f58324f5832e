#include "sim/scenario/reference.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/first_order.hpp"
#include "core/text/log.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {
namespace {

Optimum take_given(const Node& given, const Task& task) {
  std::vector<double> x = read_optimum(given, task);
  const double objective = task.objective->objective(x);
  if (!std::isfinite(objective)) given.fail("the objective is not finite there");
  return {std::move(x), objective, kInfinity, kInfinity, true, "none, since it was given"};
}

// Beyond what the certificate and rounding allow, and large beside F or beside a gap that is asked.
double least_sound_gap(const Optimum& optimum, const Model& model, const TargetRule& rule) {
  const double at_zero = model.objective->objective(std::vector<double>(optimum.x.size()));
  const double scale = std::abs(optimum.objective) + std::abs(at_zero - optimum.objective);
  double clearly = 1e-6 * scale;
  for (const Target& target : rule.targets) {
    for (const Bound& bound : target.bounds) {
      if (bound.measure.needs_optimum() && bound.measure.number != &Sample::error)
        clearly = std::min(clearly, bound.value);
    }
  }
  const double certified = std::isfinite(optimum.gap_bound) ? optimum.gap_bound : 0;
  return -certified - std::max(clearly, 1e-12 * scale);
}

// A solve may have ended on a saddle, from which only a nudge leads down.
double gap_after_descent(const Optimum& optimum, const Problem& problem, bool was_solved) {
  Vector start = as_vector(optimum.x);
  if (was_solved) start += 0.1 * (1 + start.norm()) * fixed_noise(start.size()).normalized();
  const Vector end = descend_from(problem, start, was_solved ? 200 : 20);
  return problem.excess({end.data(), optimum.x.size()}, optimum.x);
}

}  // namespace

Optimum find_reference(const Task& task, const Node* given, const Optimum* solved,
                       Remarks& remarks) {
  if (given != nullptr) return take_given(*given, task);
  if (solved == nullptr) log_line(LogLevel::kDetail, "solving for the reference optimum");
  Optimum optimum = solved != nullptr ? *solved : task.objective->solve();
  if (!optimum.warning.empty()) remarks.warnings.push_back(optimum.warning);
  if (!optimum.unique) {
    remarks.notes.emplace_back(
        "the minimizer may not be unique, so judge runs by gap, not by error");
  }
  return optimum;
}

void doubt_reference(Optimum& optimum, const Model& model, const Node* given, TargetRule& rule,
                     Remarks& remarks) {
  rule.least_gap = least_sound_gap(optimum, model, rule);
  if (std::isfinite(optimum.gap_bound) || !model.problem) return;
  const double gap = gap_after_descent(optimum, *model.problem, given == nullptr);
  rule.is_reference_wrong = optimum.is_refuted = gap < rule.least_gap;
  if (!optimum.is_refuted) return;
  const std::string warning = fmt::format(
      "the reference optimum is wrong: a few steps from it the gap is negative, {:.3g}, so no "
      "target "
      "that needs it is reached; {}",
      gap,
      given != nullptr ? "give a better one, or none"
                       : "if the cost is not convex, set problem.reference to false and stop by "
                         "another measure");
  remarks.warnings.push_back(given != nullptr ? given->located(warning) : warning);
}

}  // namespace gossipsim
