#pragma once
// The numbers that sum up one run: the cost of reaching its target, the rate, and the final values.

#include <optional>
#include <string>
#include <vector>

#include "sim/results/plan.hpp"

namespace gossipsim {

struct Outcome {
  enum class Kind { kToTarget, kFinal, kRate, kBusy };

  std::string name;
  Kind kind;
  Column column;  ///< The rate and the busy share have only its group and its direction.

  /// Nothing where it does not apply. A run that missed its target, or diverged, has the worst.
  std::optional<double> of(const RunResult& run, const PointFacts& point) const;
};

/// Those that the columns give, in the order of statistics.csv.
std::vector<Outcome> outcomes_of(const Columns& columns);
/// For any study with these added measures.
std::vector<std::string> outcome_names(const Columns& measures);

/// A measure's value for ranking: the worst there is, if that is no number or its run
/// `has_diverged`.
double ranked_value(const Column& measure, const Sample& sample, bool has_diverged,
                    const Rules& rules);

}  // namespace gossipsim
