#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/results/curve_bands.hpp"
#include "sim/results/plan.hpp"
#include "sim/results/run_result.hpp"

namespace gossipsim {

inline constexpr std::uint64_t kLeastRunsForInterval = 6;

/// A median and its 95% interval, whose ends are not numbers with fewer runs than that.
struct Estimate {
  double median;
  double low;
  double high;
};

/// How the replications of one algorithm at one point ended.
struct Statistics {
  std::map<Ending, std::uint64_t> endings;
  std::uint64_t reached = 0;
  std::uint64_t censored = 0;  ///< Runs that had a target and missed it, those that diverged too.
  std::uint64_t unconfirmed = 0;  ///< Runs that a limit ended within the target.
  std::uint64_t unsolved_steps = 0;
  bool are_identical = false;         ///< There are several runs, and they all ended alike.
  std::vector<std::string> warnings;  ///< The first of each kind that runs brought.
  /// Those that apply.
  std::vector<std::pair<std::string, Estimate>> outcomes;

  std::uint64_t runs() const;
  std::uint64_t diverged() const;
  /// Missed their target, or without one diverged.
  std::uint64_t failed() const { return std::max(censored, diverged()); }
  const Estimate* find(std::string_view outcome) const;
};

/// A study's finished runs, wherever they are kept, by their index in its RunOrder.
class RunStore {
 public:
  virtual ~RunStore() = default;

  virtual bool has(std::uint64_t index) const = 0;
  virtual RunResult read(std::uint64_t index) = 0;
};

/// A study without its runs.
struct Summary {
  Plan plan;
  std::vector<std::vector<Statistics>> statistics;  ///< By point, then algorithm.
  bool complete = false;
};

/// Is shown what is too large to keep in a summary, in the order of the result files.
struct SummaryObserver {
  std::function<void(const RunResult&)> on_run;
  /// After the runs of that point and algorithm. Bands cost a second reading of the runs.
  std::function<void(const RunId&, const Statistics&, const std::vector<Band>&)> on_case;
};

/// Streams through the runs, so that memory does not grow with their number.
Summary summarize(const Plan& plan, RunStore& store, const SummaryObserver& observer = {});

}  // namespace gossipsim
