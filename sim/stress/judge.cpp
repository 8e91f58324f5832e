#include "sim/stress/judge.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <new>
#include <numeric>
#include <utility>
#include <vector>

#include "sim/algorithms/timing.hpp"
#include "sim/stress/trend.hpp"
#include "sim/study/meter.hpp"

namespace gossipsim::stress {
namespace {

// As shares of the judgement's scale.
constexpr double kConverged = 1e-15;
constexpr double kRounding = 1e-10;
constexpr double kNearlyConverged = 1e-8;
constexpr double kOutOfHand = 1e3;
constexpr double kBlownUp = 1e16;

constexpr double kPacesToFreeze = 128;
constexpr double kPacesToLevel = 256;
constexpr double kMostSamplesPerStage = 512;
constexpr std::size_t kStagesToConfirm = 4;
constexpr double kWorkBetweenLooks = 200'000;

bool runs_own_code(const Experiment& experiment) {
  return !experiment.algorithms[0].kind->is_built_in || experiment.model->has_black_box_costs;
}

struct Prices {
  double event;
  double pass;
};

Prices prices_of(const Experiment& experiment, const OwnCode& code) {
  const Model& model = *experiment.model;
  const auto dimension = static_cast<double>(model.objective->dimension());
  const double rows = model.data ? static_cast<double>(model.data->rows()) : 0;
  const double calls = model.has_black_box_costs ? static_cast<double>(model.graph->agents()) : 0;
  return {(experiment.algorithms[0].kind->is_built_in ? 1 : code.slowness) + dimension / 16,
          rows * (0.25 + dimension / 64) + calls * code.slowness};
}

// By then the scripted faults are over, and the last epoch has begun.
double calm_of(const Network& network) {
  double calm = network.script.empty() ? 0 : network.script.back().time;
  if (!network.timeline.turns.empty()) calm = std::max(calm, network.timeline.turns.back().time);
  for (const ScriptedMessage& message : network.messages)
    calm = std::max(calm, message.delay.value_or(0));
  return calm;
}

double horizon_of(const Experiment& experiment) {
  const Clocks& clocks = experiment.model->network.clocks;
  if (clocks.kind != Clocks::Kind::kScript) return experiment.stop.trace_end;
  return (clocks.script.empty() ? 0 : clocks.script.back().time) +
         calm_of(experiment.model->network) + pace_of(*experiment.model);
}

class Hearing {
 public:
  Hearing(const Experiment& experiment, const Effort& effort, const OwnCode& code, Judgement& found)
      : experiment_(experiment),
        network_(experiment.model->network),
        effort_(effort),
        found_(found),
        prices_(prices_of(experiment, code)),
        pace_(pace_of(*experiment.model)),
        calm_(calm_of(network_)),
        horizon_(horizon_of(experiment)),
        process_(experiment.algorithms[0].launch({experiment.seed, effort.replication}, nullptr)),
        meter_(experiment, *process_) {
    found_.first_error = found_.error = found_.scale = measure();
    stage_end_ = std::max(2 * pace_, calm_);
    // So that the last stage is a whole one.
    if (horizon_ < kInfinity)
      stage_end_ =
          horizon_ / std::exp2(std::max(0.0, std::floor(std::log2(horizon_ / stage_end_))));
    next_sample_ = std::min(pace_, stage_end_);
  }

  /// Does a little of the work. Nothing if there is more to do.
  std::optional<Verdict> go_on() {
    const double pause_at = std::min(found_.work + kWorkBetweenLooks, effort_.most);
    while (found_.work < pause_at) {
      if (const auto verdict = step()) return verdict;
    }
    return found_.work < effort_.most ? std::nullopt : std::optional(at_the_end());
  }

 private:
  // Where the optimum may be one of many, the distance from it says nothing.
  bool is_by_distance() const {
    return experiment_.optimum->unique && experiment_.optimum->distance_bound < kInfinity;
  }

  double measure() {
    meter_.refresh();
    if (is_by_distance()) return meter_.error();
    const Sample sample = meter_.sample(false);
    return std::abs(sample.gap) + sample.consensus;
  }

  // Below it, neither rounding nor the reference can be trusted.
  double floor() const {
    const Optimum& optimum = *experiment_.optimum;
    if (!is_by_distance())
      return 1e-14 * std::abs(optimum.objective) +
             (optimum.gap_bound < kInfinity ? 10 * optimum.gap_bound : 0);
    return 1e-27 * std::inner_product(optimum.x.begin(), optimum.x.end(), optimum.x.begin(), 0.0) +
           10 * optimum.distance_bound * optimum.distance_bound;
  }

  bool is_within(double share, double error) const {
    return error <= std::max(share * found_.scale, floor());
  }
  // Each reset throws an agent back, so while they go on, only stability can be asked.
  bool is_never_calm() const { return network_.agent_failures && network_.reset_on_repair; }

  std::optional<Verdict> step() {
    const Counters before = process_->counters();
    const double then = process_->now();
    const auto events = static_cast<std::uint64_t>(
        std::max(16.0, std::min(effort_.glance / 8, kWorkBetweenLooks) / prices_.event));
    const Pause pause = process_->advance({.time = next_sample_,
                                           .messages = before.messages + events,
                                           .dispatches = before.dispatches + events});
    const Counters counters = process_->counters();
    found_.work = prices_.event * static_cast<double>(counters.dispatches + counters.in_flight) +
                  prices_.pass * counters.passes + static_cast<double>(++steps_);
    found_.time = process_->now();
    found_.lost = counters.lost;
    if (found_.time > then) work_when_time_moved_ = found_.work;
    found_.error = measure();
    // Agents may start near the optimum, and only then move away.
    if (found_.time <= 2 * pace_ && std::isfinite(found_.error))
      found_.scale = std::max(found_.scale, std::min(found_.error, experiment_.squared_scale));
    if (!(found_.error <= kBlownUp * std::max(found_.scale, experiment_.squared_scale)))
      return Verdict::kDiverges;
    return pause == Pause::kCount ? std::nullopt : take_sample();
  }

  std::optional<Verdict> take_sample() {
    if (has_converged()) {
      found_.time = *reached_;
      return Verdict::kHolds;
    }
    errors_.push_back(found_.error);
    const std::optional<Verdict> verdict = found_.time >= stage_end_ ? end_stage() : std::nullopt;
    const double gap = std::max(pace_, stage_end_ / (2 * kMostSamplesPerStage));
    next_sample_ = std::min(found_.time + gap, stage_end_);
    return verdict;
  }

  // The error must stay down until whatever was under way has landed.
  bool has_converged() {
    if (!is_within(reached_ ? 100 * kConverged : kConverged, found_.error) || found_.time < calm_) {
      reached_.reset();
    } else if (!reached_) {
      reached_ = found_.time;
      must_last_until_ = std::max(1.1 * found_.time + 4 * pace_, process_->landing_time() + pace_);
    }
    return reached_ && found_.time >= must_last_until_;
  }

  std::optional<Verdict> end_stage() {
    const auto [least, most] = std::ranges::minmax(errors_);
    // The first stage holds the scripted faults.
    if (std::exchange(has_begun_, true))
      stages_.push_back(
          {std::reduce(errors_.begin(), errors_.end()) / static_cast<double>(errors_.size()), least,
           most});
    errors_.clear();
    const std::optional<Verdict> verdict = verdict_of_stages();
    stage_began_ = process_->counters();
    if (verdict == Verdict::kHolds) return verdict;
    suspicion_ = verdict;
    if (first_suspected_ && stages_.back().mean < stages_[*first_suspected_ - 1].mean / 2)
      first_suspected_.reset();
    if (verdict && !first_suspected_) first_suspected_ = stages_.size();
    if (verdict && has_lasted(kStagesToConfirm)) return verdict;
    if (stage_end_ >= horizon_) return at_the_end();
    stage_end_ *= 2;
    return std::nullopt;
  }

  bool has_lasted(std::size_t stages) const {
    return !effort_.is_thorough || stages_.size() >= *first_suspected_ + stages;
  }

  bool has_fallen_far() const {
    return !stages_.empty() && stages_.back().mean < found_.scale / effort_.least_fall;
  }

  std::optional<Verdict> verdict_of_stages() {
    const Trend trend = trend_of(stages_);
    const bool is_time = found_.work >= effort_.glance / 2 && !reached_;
    if (trend == Trend::kGrowing && stages_.back().mean > kOutOfHand * found_.scale)
      return Verdict::kDiverges;
    // Once might be the end of the first descent, toward a bias.
    const bool falls_again =
        std::exchange(last_trend_, trend) == Trend::kFalling && trend == Trend::kFalling;
    if (effort_.accepts_falling && is_time && falls_again && has_fallen_far())
      return holds_by_falling();
    const double least_paces =
        std::max(effort_.least_paces, trend == Trend::kFrozen ? kPacesToFreeze : kPacesToLevel);
    if ((trend != Trend::kFrozen && trend != Trend::kLevel) || found_.time < least_paces * pace_)
      return std::nullopt;
    if (is_within(kRounding, stages_.back().mean)) return Verdict::kHolds;
    found_.cause = what_has_stopped();
    if (!found_.cause.empty()) return Verdict::kStalls;
    return is_never_calm() ? Verdict::kHolds : Verdict::kBiased;
  }

  Verdict holds_by_falling() {
    found_.is_falling = true;
    found_.error = stages_.back().mean;
    return Verdict::kHolds;
  }

  std::string what_has_stopped() {
    const Counters counters = process_->counters();
    if (counters.updates > 0 && counters.updates == stage_began_.updates)
      return "no agent updates any more";
    const bool disagree = meter_.sample(false).consensus > 1e-6 * found_.error;
    return counters.delivered == stage_began_.delivered && disagree ? "no message arrives any more"
                                                                    : "";
  }

  Verdict at_the_end() {
    if (reached_) found_.time = *reached_;
    if (reached_) return Verdict::kHolds;
    if (work_when_time_moved_ < found_.work / 2 && found_.work >= effort_.most) {
      found_.cause = "events follow one another without end, and time stands still";
      return Verdict::kStalls;
    }
    if (suspicion_ && (found_.time >= horizon_ || has_lasted(kStagesToConfirm / 2)))
      return *suspicion_;
    const bool is_near = is_within(kNearlyConverged, found_.error);
    const bool falls =
        has_fallen_far() && (last_trend_ == Trend::kFalling || falls_in_the_long_run(stages_));
    if (falls && (effort_.accepts_falling || is_near)) return holds_by_falling();
    const bool is_stable =
        is_never_calm() && stages_.size() >= 5 && stages_.back().mean < kOutOfHand * found_.scale;
    return is_stable || is_within(kRounding, found_.error) ? Verdict::kHolds : Verdict::kUnclear;
  }

  const Experiment& experiment_;
  const Network& network_;
  const Effort& effort_;
  Judgement& found_;
  Prices prices_;
  double pace_;
  double calm_;
  double horizon_;
  std::unique_ptr<Process> process_;
  Meter meter_;
  std::uint64_t steps_ = 0;
  double work_when_time_moved_ = 0;

  double next_sample_ = 0;
  double stage_end_ = 0;
  bool has_begun_ = false;
  Counters stage_began_;
  std::vector<double> errors_;  // Of the stage under way.
  std::vector<StageErrors> stages_;
  Trend last_trend_ = Trend::kOpen;

  std::optional<double> reached_;
  double must_last_until_ = 0;
  std::optional<Verdict> suspicion_;  // After the last stage.
  std::optional<std::size_t> first_suspected_;
};

}  // namespace

std::optional<std::string> OwnCode::message_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  } catch (const std::exception& other) {
    return other.what();
  }
}

double pace_of(const Model& model) {
  const Timing timing(model);
  const Graph& graph = *model.graph;
  double wait = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double own =
        (timing.round_trip(arc) + timing.silence(arc)) / timing.chance_to_outlast(arc);
    if (std::isfinite(own)) wait = std::max(wait, own);
  }
  return wait + (timing.least_rate() > 0 ? 1 / timing.least_rate() : 1);
}

double work_per_pace(const Experiment& experiment, const OwnCode& code) {
  const Model& model = *experiment.model;
  const Prices prices = prices_of(experiment, code);
  const auto events = static_cast<double>(model.graph->agents() + model.graph->arcs());
  return Timing(model).greatest_rate() * pace_of(model) * (events * prices.event + prices.pass);
}

std::string finding_of_exception(const Experiment& experiment, const OwnCode& code) {
  std::optional<std::string> text;
  if (runs_own_code(experiment) && code.describe) text = code.describe(std::current_exception());
  if (!text) throw;
  return *text;
}

Judgement judge(const Experiment& experiment, const Effort& effort, const OwnCode& code,
                const std::function<void()>& look) {
  Judgement found;
  std::optional<Hearing> hearing;
  std::optional<Verdict> verdict;
  while (!verdict) {
    look();
    try {
      if (!hearing) hearing.emplace(experiment, effort, code, found);
      verdict = hearing->go_on();
    } catch (const std::exception&) {
      found.cause = finding_of_exception(experiment, code);
      verdict = Verdict::kRaises;
      // It came at some time up to the next sample.
      found.time += std::max(pace_of(*experiment.model), found.time / 2);
    }
  }
  found.verdict = *verdict;
  return found;
}

}  // namespace gossipsim::stress
