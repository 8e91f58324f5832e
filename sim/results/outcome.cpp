#include "sim/results/outcome.hpp"

#include <algorithm>
#include <array>

namespace gossipsim {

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
  return names;
}

Outcome::Outcome(const PointLayout& layout, const std::vector<std::string>& measures)
    : layout_(layout),
      names_(outcome_names(measures)),
      columns_(names_.size(), Quantiles(10'000, 2e-4)) {}

void Outcome::add(const RunResult& run) {
  ++endings_[run.ending];
  const Sample& last = run.curve.back();
  if (status_of(run.ending) == "limit" && layout_.target && last.error <= *layout_.target)
    ++unconfirmed_;
  const bool diverged = run.ending == Ending::kDivergence;
  const std::array<double, 3> costs{last.time, static_cast<double>(last.updates),
                                    static_cast<double>(last.messages)};
  auto column = columns_.begin();
  const auto note = [&column](bool applies, double value) {
    if (applies) column->add(value);
    ++column;
  };
  // A censored run is slower than every run that reached the target.
  for (const double cost : costs)
    note(layout_.target.has_value(), run.ending == Ending::kError ? cost : kInfinity);
  note(layout_.has_unique_optimum && run.rate, run.rate.value_or(0));
  for (const double cost : costs) note(true, cost);
  note(layout_.has_reference, diverged ? kInfinity : last.error);
  note(true, diverged ? kInfinity : last.consensus);
  note(layout_.has_reference, diverged ? kInfinity : last.gap);
  for (const int place : layout_.measure_places)
    note(place >= 0, diverged || place < 0 ? kInfinity : last.measures[place]);
}

void Outcome::describe(Json& algorithm) {
  Json runs{{"reached", 0}, {"limit", 0}, {"diverged", 0}};
  Json endings = Json::object();
  std::uint64_t censored = 0;
  for (const auto& [ending, count] : endings_) {
    Json& status = runs[std::string(status_of(ending))];
    status = status.get<std::uint64_t>() + count;
    endings[std::string(name_of(ending))] = count;
    censored += layout_.target.has_value() && ending != Ending::kError ? count : 0;
  }
  Json medians = Json::object();
  Json intervals = Json::object();
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (columns_[i].count() == 0) continue;
    medians[names_[i]] = columns_[i].quantile(0.5);
    const Quantiles::Interval interval = columns_[i].median_interval();
    intervals[names_[i]] = {interval.low, interval.high};
  }
  algorithm.update({{"runs", runs},
                    {"censored", censored},
                    {"stopped_by", endings},
                    {"median", medians},
                    {"interval", intervals}});
  if (unconfirmed_ > 0) algorithm["unconfirmed"] = unconfirmed_;
}

}  // namespace gossipsim
