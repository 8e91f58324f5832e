#include "sim/study/trials.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <string>
#include <utility>

#include "sim/results/outcomes.hpp"
#include "sim/results/rate.hpp"
#include "sim/study/run.hpp"

namespace gossipsim {
namespace {

constexpr double kLeastHold = 0.25;
// A run that misses the target is judged by its worst sample in this last share of it.
constexpr double kTail = 0.1;
constexpr std::size_t kSamplesForTheTail = 40;

// Whether that is less than the budget already was.
bool tighten(Limits& budget, const std::string& by, double most) {
  if (by == "time" || by == "passes") {
    double& limit = by == "time" ? budget.time : budget.passes;
    return most < std::exchange(limit, std::min(limit, most));
  }
  std::uint64_t& count = by == "updates"    ? budget.updates
                         : by == "messages" ? budget.messages
                                            : budget.bits;
  if (!(most < std::min(static_cast<double>(count), 0x1p62))) return false;
  count = static_cast<std::uint64_t>(most) + 1;
  return true;
}

double final_value(const RunResult& run, const Column& measure, double tail, const Rules& rules) {
  const Sample& last = run.curve.back();
  double worst = ranked_value(measure, last, false, rules);
  for (const Sample& sample : run.curve) {
    if (is_target(run.ending) || tail == 0 || sample.time < (1 - tail) * last.time) continue;
    const double value = ranked_value(measure, sample, false, rules);
    worst = measure.better == Better::kLower ? std::max(worst, value) : std::min(worst, value);
  }
  return worst;
}

// Geometric for a measure that falls through many decades, unless it has gone below 0.
double mean_of(const std::vector<double>& values, const Column& measure, const Rules& rules) {
  const bool is_geometric = measure.kind == Column::Kind::kVanishing &&
                            (!rules.tunes_by_own_measure || std::ranges::min(values) >= 0);
  double sum = 0;
  for (const double value : values)
    sum += is_geometric ? std::log(std::max(value, std::numeric_limits<double>::min())) : value;
  const double mean = sum / static_cast<double>(values.size());
  return is_geometric ? std::exp(mean) : mean;
}

const Measure& measure_named(const Model& model, const std::string& name) {
  return *std::ranges::find_if(
      model.measures, [&name](const Measure& measure) { return measure.column.name == name; });
}

std::optional<double> rounding_floor(const Optimum& optimum) {
  if (!optimum.unique || !std::isfinite(optimum.distance_bound)) return std::nullopt;
  const double size =
      std::inner_product(optimum.x.begin(), optimum.x.end(), optimum.x.begin(), 0.0);
  return std::max(kRoundingShare * size, std::pow(2 * optimum.distance_bound, 2));
}

}  // namespace

std::optional<Tuning> plan_tuning(const Experiment& experiment, const Algorithm& algorithm) {
  if (!algorithm.search || !experiment.decisive) return std::nullopt;
  Tuning tuning{
      .space = *algorithm.search, .start = algorithm.parameters, .decisive = *experiment.decisive};
  const std::vector<Target>& targets = experiment.stop.goal.targets;
  if (!targets.empty()) {
    if (targets[0].key == Ending::kError) tuning.target = targets[0].bounds[0].value;
    if (targets[0].key == Ending::kTarget && targets[0].bounds.size() > 1 && tuning.is_by_cost())
      tuning.stages = targets[0].ranked_bounds();
  } else if (experiment.optimum && tuning.is_by_cost()) {
    tuning.target = rounding_floor(*experiment.optimum);
  }
  return tuning;
}

Trials::Trials(const Tuning& tuning, std::uint32_t algorithm,
               std::shared_ptr<const Experiment> first,
               std::vector<std::shared_ptr<const Experiment>> draws, std::function<void()> poll)
    : tuning_(tuning),
      algorithm_(algorithm),
      first_(std::move(first)),
      draws_(std::move(draws)),
      poll_(std::move(poll)) {
  for (const Bound& stage : tuning.stages) ranking_.push_back(stage.measure);
  if (ranking_.empty()) ranking_.push_back(tuning.decisive);
  std::size_t slots = 0;
  for (Column& column : ranking_) column.slot = column.is_added() ? slots++ : 0;
}

void Trials::prepare(Experiment& experiment, const Experiment& draw, bool needs_tail) const {
  StopRule& stop = experiment.stop = draw.stop;
  if (!stop.has_target() && tuning_.target)
    stop.goal.targets = {{Ending::kError, {{known_column("error"), *tuning_.target}}}};
  stop.goal.hold = std::max(stop.goal.hold, kLeastHold);
  stop.may_hold_past_budget = true;
  const bool by_updates = draw.model->rules.tunes_by_own_measure
                              ? std::min(stop.budget.time, stop.trace_end) == kInfinity
                              : draw.recording.by_updates;
  experiment.recording = {needs_tail ? kSamplesForTheTail : 1, by_updates};
  // A measure may read all the data once for each agent.
  if (needs_tail && !stop.budget.bounds_a_count() && !stop.relative_change &&
      stop.budget.time < kInfinity)
    experiment.recording.measures_from = (1 - kTail) * stop.budget.time;
  for (const Column& column : ranking_) {
    if (column.is_added())
      experiment.recording.measures.push_back(measure_named(*draw.model, column.name));
  }
}

Trial Trials::make(const std::vector<double>& values, const Trial* best) const {
  const bool is_by_cost = tuning_.is_by_cost();
  const double to_beat = best != nullptr ? best->cost : kInfinity;
  const auto count = static_cast<double>(draws_.size());
  const Rules& rules = draws_[0]->model->rules;
  const Column cost = known_column(tuning_.space.by);
  Trial trial{values};
  Experiment experiment;
  double costs = 0;
  std::vector<std::vector<double>> finals(ranking_.size());
  for (const std::shared_ptr<const Experiment>& draw : draws_) {
    if (experiment.model != draw->model)
      experiment =
          with_steps(*draw, algorithm_, values_for_draw(*first_, *draw, algorithm_, values));
    prepare(experiment, *draw, is_by_cost && to_beat == kInfinity);
    // Past either limit the mean cannot win. Up to them, it still shows how much a worse step
    // costs.
    const bool may_be_cut =
        is_by_cost && tighten(experiment.stop.budget, cost.name,
                              std::min(std::max(count, 2.0) * to_beat,
                                       std::max(0.0, 2 * count * to_beat - costs)));
    const RunResult run =
        simulate(experiment, {0, algorithm_, kFirstTrialReplication + trial.runs++},
                 {.on_progress = [this](double /*share*/) { poll_(); }});
    if (run.ending == Ending::kDivergence) {
      trial.status = Trial::Status::kDiverged;
      return trial;
    }
    if (is_by_cost) costs += cost.of(run.curve.back());
    for (std::size_t i = 0; i < ranking_.size(); ++i)
      finals[i].push_back(final_value(run, ranking_[i], is_by_cost ? kTail : 0, rules));
    if (is_target(run.ending)) continue;
    trial.status = may_be_cut ? Trial::Status::kCut : Trial::Status::kLimit;
    if (to_beat < kInfinity) break;
  }
  if (is_by_cost && trial.status == Trial::Status::kReached) trial.cost = costs / count;
  const auto mean = [&] { return mean_of(finals[trial.met], ranking_[trial.met], rules); };
  while (trial.met + 1 < ranking_.size() && tuning_.stages[trial.met].is_met_by(mean()))
    ++trial.met;
  if (std::isfinite(mean())) trial.error = mean();
  return trial;
}

}  // namespace gossipsim
