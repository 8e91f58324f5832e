#include "sim/scenario/reference.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/first_order.hpp"
#include "core/text/log.hpp"
#include "sim/scenario/epochs.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {
namespace {

Optimum take_given(const Node& given, const Task& task, const Objective& judged) {
  std::vector<double> x = read_optimum(given, task);
  const double objective = judged.objective(x);
  if (!std::isfinite(objective)) given.fail("the objective is not finite there");
  return {std::move(x), objective, kInfinity, kInfinity, true, "none, since it was given"};
}

// Beyond what the certificate and rounding allow, and large beside F or beside a gap that is asked.
double least_sound_gap(const Optimum& optimum, const Objective& objective, const TargetRule& rule) {
  const double at_zero = objective.objective(std::vector<double>(optimum.x.size()));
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

void remark_on(const Optimum& optimum, Remarks& remarks) {
  if (!optimum.warning.empty()) remarks.warnings.push_back(optimum.warning);
  if (!optimum.unique) {
    remarks.notes.emplace_back(
        "the minimizer may not be unique, so judge runs by gap, not by error");
  }
}

}  // namespace

std::shared_ptr<Optima> find_optima(const Task& task, const Node* given, const Optimum* solved,
                                    Remarks& remarks) {
  const bool do_periods_repeat = static_cast<bool>(task.on_rows);
  if (given != nullptr)
    return std::make_shared<Optima>(take_given(*given, task, *task.objective), do_periods_repeat);
  if (solved == nullptr) log_line(LogLevel::kDetail, "solving for the reference optimum");
  auto optima = std::make_shared<Optima>(solved != nullptr ? *solved : task.objective->solve(),
                                         do_periods_repeat);
  remark_on(optima->of_all(), remarks);
  return optima;
}

std::pair<std::shared_ptr<const Objective>, Optimum> last_reference(
    const Node& scenario, const Model& model, const Node* given, Optima& optima, Remarks& remarks) {
  if (given != nullptr && model.network.timeline.has_several_epochs())
    given->fail("the optimum moves as agents leave, join or begin to lie, or as the costs change");
  const Roster roster = last_roster(scenario["stop"], model);
  if (roster.left_out().empty()) return {model.objective, optima.of_all()};
  const std::shared_ptr<const Problem> problem = model.problem->among(roster.counted());
  if (given != nullptr) return {problem, take_given(*given, model, *problem)};
  const Optimum optimum = scenario["problem"].blamed_for([&] {
    return *optima.of({roster.left_out(), 0}, *problem);
  });
  if (optimum.unique != optima.of_all().unique || optimum.warning != optima.of_all().warning)
    remark_on(optimum, remarks);
  return {problem, optimum};
}

void doubt_reference(Optimum& optimum, const Objective& objective, const Node* given,
                     TargetRule& rule, Remarks& remarks) {
  rule.least_gap = least_sound_gap(optimum, objective, rule);
  const auto* problem = dynamic_cast<const Problem*>(&objective);
  if (std::isfinite(optimum.gap_bound) || problem == nullptr) return;
  const double gap = gap_after_descent(optimum, *problem, given == nullptr);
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
