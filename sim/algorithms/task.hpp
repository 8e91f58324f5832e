#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/problems/problem.hpp"
#include "core/problems/test_score.hpp"

namespace gossipsim {

struct Composite;

class Process;

/// What a measure sees of a run at one sample.
struct Reading {
  std::span<const double> mean;     ///< Of the agents' estimates.
  std::span<const double> optimum;  ///< Empty with `reference: false`.
  Process& process;
  mutable std::optional<TestScore> test_score;  ///< Two measures share it.
};

/// A column that a problem or a user adds to the results.
struct Measure {
  std::string name;
  std::function<double(const Reading&)> of;
};

/// A scenario's problem, in each form that some algorithm takes. A form that it lacks is null.
struct Task {
  std::string problem_type;
  std::shared_ptr<const Objective> objective;
  std::shared_ptr<const Dataset> data;
  /// Spread over the agents.
  std::shared_ptr<const Problem> problem;
  /// Spread over so many batches. Throws InputError, without a place, if that cannot be.
  std::function<std::shared_ptr<const Problem>(std::size_t)> in_batches;
  std::function<std::shared_ptr<const Composite>()> composite;
  /// From the composite's variable to the objective's, where the two differ.
  std::function<std::vector<double>(std::span<const double>)> estimate_from;
  std::vector<Measure> measures;
};

}  // namespace gossipsim
