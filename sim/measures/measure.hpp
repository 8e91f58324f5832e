#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/problems/problem.hpp"
#include "core/problems/test_score.hpp"
#include "sim/engine/process.hpp"
#include "sim/measures/column.hpp"

namespace gossipsim {

/// What a measure sees of a run at one moment: only the agents that count, and their problem.
struct Reading {
  std::span<const double> mean;     ///< Of the agents' estimates.
  std::span<const double> optimum;  ///< Empty with `reference: false`.
  Process& process;
  const Objective& objective;
  const Problem* problem;    ///< Null if the objective is not spread over agents.
  double optimum_shift = 0;  ///< These two are the columns'.
  double mean_error = 0;
  /// If it is finite, any value worse than this will do for one that is, so a long sum may end
  /// early.
  double limit = kInfinity;
  /// A score that would read more rows than this may be estimated; see row_scores.hpp.
  double affordable_rows = kInfinity;
  mutable double rows_scored = 0;  ///< By such scores, to compare them with a `limit`.
  /// For measures to share: by whether they are on the test rows, and on how many.
  mutable std::map<std::pair<bool, double>, TestScore> scores;
  /// What each measure with several numbers has given, for its columns to share.
  mutable std::map<const void*, std::map<std::string, double>> parts;
};

/// A column that a problem or a user adds to the results.
struct Measure {
  Column column;
  std::function<double(const Reading&)> of;
  /// For one whose columns show only in what it returns: those that take its place. It may ask for
  /// readings, one of each algorithm at its start, and gets null after the last.
  std::function<std::vector<Measure>(const std::function<const Reading*()>&)> unfold = {};
  bool may_be_estimated = false;  ///< It heeds `affordable_rows`, and reads only the estimates.
};

/// Of the agents' estimates. Where they all agree, it has their very bits.
std::vector<double> exact_mean(Process& process, std::size_t dimension);

/// F(x) − F*. Mixing can carry x a little past a bound, where F is infinite, so it is put back.
double gap_at(std::span<const double> x, const Reading& reading);

/// The agents' mean of F(x_v) − F*.
Measure agent_gap_measure();
/// The squared length of F's shortest subgradient at the agents' mean.
Measure gradient_norm_measure();

}  // namespace gossipsim
