#include "sim/study/trials.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <string>
#include <utility>

#include "sim/results/rate.hpp"
#include "sim/study/run.hpp"

namespace gossipsim {
namespace {

constexpr double kLeastHold = 0.25;
// A run that misses the target is judged by its worst sample in this last share of it.
constexpr double kTail = 0.1;
constexpr std::size_t kSamplesForTheTail = 40;

double cost_by(const std::string& by, const Sample& last) {
  if (by == "time") return last.time;
  if (by == "bits") return last.bits;
  return static_cast<double>(by == "updates" ? last.updates : last.messages);
}

// Whether that is less than the budget already was.
bool tighten(Limits& budget, const std::string& by, double most) {
  if (by == "time") return most < std::exchange(budget.time, std::min(budget.time, most));
  std::uint64_t& count = by == "updates"    ? budget.updates
                         : by == "messages" ? budget.messages
                                            : budget.bits;
  if (!(most < std::min(static_cast<double>(count), 0x1p62))) return false;
  count = static_cast<std::uint64_t>(most) + 1;
  return true;
}

double final_error(const RunResult& run, bool by_gap) {
  const auto error_of = [by_gap](const Sample& sample) {
    return std::max(by_gap ? sample.gap : sample.error, std::numeric_limits<double>::min());
  };
  const Sample& last = run.curve.back();
  double worst = error_of(last);
  if (is_target(run.ending)) return worst;
  for (const Sample& sample : run.curve) {
    if (sample.time >= (1 - kTail) * last.time) worst = std::max(worst, error_of(sample));
  }
  return worst;
}

std::optional<double> rounding_floor(const Optimum& optimum) {
  if (!optimum.unique || !std::isfinite(optimum.distance_bound)) return std::nullopt;
  const double size =
      std::inner_product(optimum.x.begin(), optimum.x.end(), optimum.x.begin(), 0.0);
  return std::max(kRoundingShare * size, std::pow(2 * optimum.distance_bound, 2));
}

}  // namespace

std::optional<Tuning> plan_tuning(const Experiment& experiment, const Algorithm& algorithm) {
  if (!algorithm.search || !experiment.optimum) return std::nullopt;
  const StopRule& stop = experiment.stop;
  return Tuning{*algorithm.search, algorithm.parameters,
                stop.has_target() ? stop.error : rounding_floor(*experiment.optimum),
                !experiment.optimum->unique || (stop.has_target() && !stop.error)};
}

Trials::Trials(const Tuning& tuning, std::uint32_t algorithm,
               std::vector<std::shared_ptr<const Experiment>> draws, std::function<void()> poll)
    : tuning_(tuning), algorithm_(algorithm), draws_(std::move(draws)), poll_(std::move(poll)) {}

Trial Trials::make(const std::vector<double>& values, const Trial* best) const {
  const double to_beat = best != nullptr ? best->cost : kInfinity;
  const auto count = static_cast<double>(draws_.size());
  Trial trial{values};
  Experiment experiment;
  double costs = 0;
  double log_errors = 0;
  for (const std::shared_ptr<const Experiment>& draw : draws_) {
    if (experiment.model != draw->model) experiment = with_steps(*draw, algorithm_, values);
    experiment.recording = {to_beat < kInfinity ? 1 : kSamplesForTheTail,
                            draw->recording.by_updates};
    StopRule& stop = experiment.stop = draw->stop;
    stop.error = tuning_.target;
    stop.hold = std::max(stop.hold, kLeastHold);
    stop.may_hold_past_budget = true;
    // Past either limit the mean cannot win. Up to them, it still shows how much a worse step
    // costs.
    const bool may_be_cut = tighten(
        stop.budget, tuning_.space.by,
        std::min(std::max(count, 2.0) * to_beat, std::max(0.0, 2 * count * to_beat - costs)));
    const RunResult run =
        simulate(experiment, {0, algorithm_, kFirstTrialReplication + trial.runs++},
                 {.on_progress = [this](double /*share*/) { poll_(); }});
    if (run.ending == Ending::kDivergence) {
      trial.status = Trial::Status::kDiverged;
      return trial;
    }
    costs += cost_by(tuning_.space.by, run.curve.back());
    log_errors += std::log(final_error(run, tuning_.judges_by_gap));
    if (is_target(run.ending)) continue;
    trial.status = may_be_cut ? Trial::Status::kCut : Trial::Status::kLimit;
    if (to_beat < kInfinity) break;
  }
  if (trial.status == Trial::Status::kReached) trial.cost = costs / count;
  trial.error = std::exp(log_errors / trial.runs);
  return trial;
}

}  // namespace gossipsim
