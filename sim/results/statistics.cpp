#include "sim/results/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "sim/results/quantiles.hpp"

namespace gossipsim {
namespace {

// They follow the measures, so that no older column has moved.
constexpr std::array kLoadOutcomes{"bits_to_error", "passes_to_error", "bits", "passes", "busy"};

class Tally {
 public:
  Tally(const Plan& plan, const PointFacts& point)
      : plan_(plan),
        point_(point),
        has_target_(point.has_target()),
        names_(outcome_names(plan.measures)),
        columns_(names_.size(), Quantiles(10'000, 2e-4)) {}

  void add(const RunResult& run) {
    const Sample& last = run.curve.back();
    ++counted_.endings[run.ending];
    if (has_target_ && !is_target(run.ending)) ++counted_.censored;
    if (status_of(run.ending) == "limit" && point_.ends_within_target(run)) ++counted_.unconfirmed;
    // On its way to overflow no solve converges, and the verdict says all.
    if (run.ending != Ending::kDivergence) counted_.unsolved_steps += run.counters.unsolved_steps;
    constexpr std::size_t kMostWarnings = 3;
    for (const std::string& warning : run.warnings) {
      if (counted_.warnings.size() < kMostWarnings) counted_.warnings.insert(warning);
    }

    auto column = columns_.begin();
    const auto note = [&column](bool applies, double value) {
      if (applies) column->add(value);
      ++column;
    };
    const auto note_final = [&](bool applies, double value) {
      note(applies, run.ending == Ending::kDivergence ? kInfinity : value);
    };
    const std::array<double, 3> costs{last.time, static_cast<double>(last.updates),
                                      static_cast<double>(last.messages)};
    // A censored run is slower than every run that reached the target.
    for (const double cost : costs) note(has_target_, is_target(run.ending) ? cost : kInfinity);
    note(point_.has_rate() && run.rate, run.rate.value_or(0));
    for (const double cost : costs) note(true, cost);
    note_final(point_.optimum.has_value(), last.error);
    note_final(true, last.consensus);
    note_final(point_.optimum.has_value(), last.gap);
    for (const std::string& measure : plan_.measures) {
      const std::optional<std::size_t> place = run.place_of(measure);
      note_final(place.has_value(), place ? last.measures[*place] : 0);
    }
    has_older_run_ |= std::isnan(last.bits);
    for (const double cost : {last.bits, last.passes})
      note(has_target_ && !has_older_run_, is_target(run.ending) ? cost : kInfinity);
    for (const double value : {last.bits, last.passes, run.counters.busy})
      note(!has_older_run_ && !std::isnan(value), value);
  }

  Statistics finish() {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      // A median of only the runs that have a value would mislead.
      const bool is_partial = has_older_run_ && i >= names_.size() - kLoadOutcomes.size();
      if (columns_[i].count() == 0 || is_partial) continue;
      const Quantiles::Interval interval = columns_[i].median_interval();
      counted_.outcomes.push_back(
          {names_[i], {columns_[i].quantile(0.5), interval.low, interval.high}});
    }
    return std::move(counted_);
  }

 private:
  const Plan& plan_;
  const PointFacts& point_;
  bool has_target_;
  std::vector<std::string> names_;
  std::vector<Quantiles> columns_;
  Statistics counted_;
  bool has_older_run_ = false;
};

Statistics summarize_case(const Plan& plan, const RunId& id, std::uint64_t first, RunStore& store,
                          const SummaryObserver& observer) {
  const PointFacts& point = plan.points[id.point];
  const auto for_each_run = [&](auto visit) {
    for (std::uint64_t index = first; index < first + point.replications; ++index) {
      if (store.has(index)) visit(store.read(index));
    }
  };
  Tally tally(plan, point);
  CurveBands bands(point.samples_by_updates());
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

std::vector<std::string> outcome_names(const std::vector<std::string>& measures) {
  std::vector<std::string> names{"time_to_error",
                                 "updates_to_error",
                                 "messages_to_error",
                                 "rate",
                                 "time",
                                 "updates",
                                 "messages",
                                 "error",
                                 "consensus",
                                 "gap"};
  names.insert(names.end(), measures.begin(), measures.end());
  names.insert(names.end(), kLoadOutcomes.begin(), kLoadOutcomes.end());
  return names;
}

std::uint64_t Statistics::runs() const {
  std::uint64_t total = 0;
  for (const auto& [ending, count] : endings) total += count;
  return total;
}

std::uint64_t Statistics::runs_with(std::string_view status) const {
  std::uint64_t total = 0;
  for (const auto& [ending, count] : endings) total += status_of(ending) == status ? count : 0;
  return total;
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
