#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/results/curve_bands.hpp"
#include "sim/results/plan.hpp"
#include "sim/results/run_result.hpp"

namespace gossipsim {

/// The numbers that sum up one run: the cost of reaching its target, the rate, and the final
/// values.
std::vector<std::string> outcome_names(const std::vector<std::string>& measures);

/// A median and its 95% interval, whose ends are not numbers with fewer than six runs.
struct Estimate {
  double median;
  double low;
  double high;
};

/// How the replications of one algorithm at one point ended.
struct Statistics {
  std::map<Ending, std::uint64_t> endings;
  std::uint64_t censored = 0;
  std::uint64_t unconfirmed = 0;  ///< Runs that a limit ended within the target.
  std::uint64_t unsolved_steps = 0;
  std::set<std::string> warnings;  ///< The first few that runs brought.
  /// Those of `outcome_names` that apply.
  std::vector<std::pair<std::string, Estimate>> outcomes;

  std::uint64_t runs() const;
  std::uint64_t runs_with(std::string_view status) const;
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
