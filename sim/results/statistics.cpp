#include "sim/results/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "sim/results/alike_warnings.hpp"
#include "sim/results/outcomes.hpp"
#include "sim/results/quantiles.hpp"

namespace gossipsim {
namespace {

class Tally {
 public:
  explicit Tally(const PointFacts& point)
      : point_(point),
        columns_(point.columns()),
        outcomes_(outcomes_of(columns_)),
        values_(outcomes_.size(), Quantiles(10'000, 2e-4)) {}

  void add(const RunResult& run) {
    ++counted_.endings[run.ending];
    if (point_.status_of(run.ending) == "reached") ++counted_.reached;
    if (point_.has_target() && !is_target(run.ending)) ++counted_.censored;
    if (point_.status_of(run.ending) == "limit" &&
        is_within(point_.targets, columns_, run.curve.back()))
      ++counted_.unconfirmed;
    // On its way to overflow no solve converges, and the verdict says all.
    if (run.ending != Ending::kDivergence) counted_.unsolved_steps += run.counters.unsolved_steps;
    for (const std::string& warning : run.warnings) add_warning(warning);
    counted_.are_identical = !first_end_ || (counted_.are_identical && ends_like_the_first(run));
    if (!first_end_) {
      first_end_ = run.curve.back();
      first_events_ = run.counters.events();
    }
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      if (const auto value = outcomes_[i].of(run, point_)) values_[i].add(*value);
    }
  }

  Statistics finish() {
    const std::uint64_t runs = counted_.runs();
    counted_.are_identical &= runs > 1;
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      // A median of only the runs that were saved with a column would mislead.
      const std::uint64_t needed = outcomes_[i].kind == Outcome::Kind::kRate ? 1 : runs;
      if (runs == 0 || values_[i].count() < needed) continue;
      const Quantiles::Interval interval = values_[i].median_interval();
      counted_.outcomes.push_back(
          {outcomes_[i].name, {values_[i].quantile(0.5), interval.low, interval.high}});
    }
    return std::move(counted_);
  }

 private:
  bool ends_like_the_first(const RunResult& run) const {
    return first_end_ && run.counters.events() == first_events_ &&
           std::ranges::all_of(columns_, [&](const Column& column) {
             const double own = column.of(run.curve.back());
             const double first = column.of(*first_end_);
             return own == first || (std::isnan(own) && std::isnan(first));
           });
  }

  void add_warning(const std::string& warning) {
    constexpr std::size_t kMost = 10;
    const std::string gist = gist_across_draws(warning);
    if (counted_.warnings.size() < kMost &&
        std::ranges::count(counted_.warnings, gist, gist_across_draws) == 0)
      counted_.warnings.push_back(warning);
  }

  const PointFacts& point_;
  Columns columns_;
  std::vector<Outcome> outcomes_;
  std::vector<Quantiles> values_;
  std::optional<Sample> first_end_;
  std::uint64_t first_events_ = 0;
  Statistics counted_;
};

Statistics summarize_case(const Plan& plan, const RunId& id, std::uint64_t first, RunStore& store,
                          const SummaryObserver& observer) {
  const PointFacts& point = plan.points[id.point];
  const auto for_each_run = [&](auto visit) {
    for (std::uint64_t index = first; index < first + point.replications; ++index) {
      if (store.has(index)) visit(store.read(index));
    }
  };
  Tally tally(point);
  CurveBands bands(point);
  for_each_run([&](const RunResult& run) {
    if (observer.on_run) observer.on_run(run);
    tally.add(run);
    bands.survey(run);
  });
  Statistics statistics = tally.finish();
  if (observer.on_case) {
    for_each_run([&bands](const RunResult& run) { bands.add(run); });
    observer.on_case(id, statistics, bands.finish());
  }
  return statistics;
}

}  // namespace

std::uint64_t Statistics::runs() const {
  std::uint64_t total = 0;
  for (const auto& [ending, count] : endings) total += count;
  return total;
}

std::uint64_t Statistics::diverged() const {
  const auto found = endings.find(Ending::kDivergence);
  return found == endings.end() ? 0 : found->second;
}

const Estimate* Statistics::find(std::string_view outcome) const {
  const auto found = std::ranges::find(outcomes, outcome, &decltype(outcomes)::value_type::first);
  return found == outcomes.end() ? nullptr : &found->second;
}

Summary summarize(const Plan& plan, RunStore& store, const SummaryObserver& observer) {
  Summary summary{plan};
  const RunOrder order = plan.order();
  std::uint64_t runs = 0;
  for (RunId id; id.point < plan.points.size(); ++id.point) {
    std::vector<Statistics>& own = summary.statistics.emplace_back();
    for (id.algorithm = 0; id.algorithm < plan.points[id.point].algorithms.size(); ++id.algorithm)
      runs += own.emplace_back(summarize_case(plan, id, order.index(id), store, observer)).runs();
  }
  summary.complete = runs == order.runs();
  return summary;
}

}  // namespace gossipsim
