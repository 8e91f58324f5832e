#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/data/split.hpp"
#include "core/problems/problem.hpp"
#include "sim/measures/measure.hpp"

namespace gossipsim {

struct Composite;

/// A scenario's problem, in each form that some algorithm takes. A form that it lacks is null.
struct Task {
  std::string problem_type;
  std::shared_ptr<const Objective> objective;
  std::shared_ptr<const Dataset> data;
  std::shared_ptr<const Shares> shares;  ///< Of that data, if the agents hold it.
  /// Spread over the agents.
  std::shared_ptr<const Problem> problem;
  /// Spread over so many batches. Throws InputError, without a place, if that cannot be.
  std::function<std::shared_ptr<const Problem>(std::size_t)> in_batches;
  std::function<std::shared_ptr<const Composite>()> composite;
  /// From the composite's variable to the objective's, where the two differ.
  std::function<std::vector<double>(std::span<const double>)> estimate_from;
  std::vector<Measure> measures;     ///< Those that are recorded only on request too.
  bool has_black_box_costs = false;  ///< Known only by their gradients.
  bool has_own_prox = false;         ///< Such costs bring one, which takes no inner solve.
  bool is_convex = true;             ///< As far as anyone has said or seen.
  bool estimates_scores = false;     ///< Samples may; see row_scores.hpp.
  /// Of all agents, unless the scenario gives one; else they start at 0.
  std::function<void(Rng&, std::span<double>)> draw_start;

  /// The same problem on some of the rows, or with other labels.
  std::function<std::shared_ptr<const Problem>(const std::shared_ptr<const Dataset>&,
                                               const Shares&)>
      on_rows;
  /// For costs that are made for each period.
  CostSequence in_period;
  /// The costs of one run, on that data if they have any. `problem` is that of the first period.
  std::function<CostSequence(const Streams&, const std::shared_ptr<const Dataset>&)> over_time;
  std::vector<double> greatest_smoothness;  ///< Of each agent over all periods, if it changes.
};

}  // namespace gossipsim
