#include "sim/study/run.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/support/checkpoint.hpp"
#include "sim/results/rate.hpp"
#include "sim/study/endings.hpp"
#include "sim/study/meter.hpp"
#include "sim/study/omissions.hpp"
#include "sim/study/sample_grid.hpp"
#include "sim/study/settling.hpp"

namespace gossipsim {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto kProgressInterval = std::chrono::milliseconds(40);

std::uint64_t to_count(double value) {
  return value < 0x1p63 ? static_cast<std::uint64_t>(value) : kUnlimited;
}

Limits widened(Limits limits, double factor) {
  limits.time *= factor;
  limits.passes *= factor;
  for (std::uint64_t* count : {&limits.updates, &limits.messages, &limits.dispatches, &limits.bits})
    *count = to_count(factor * static_cast<double>(*count));
  return limits;
}

RateFit rate_fit_for(const Experiment& experiment) {
  if (!experiment.optimum) return {0, 0};
  const std::vector<double>& x = experiment.optimum->x;
  const double doubt = experiment.optimum->distance_bound;
  return {std::inner_product(x.begin(), x.end(), x.begin(), 0.0), doubt * doubt};
}

class Run {
  // The run as it stands at one moment, should that be its end.
  struct Snapshot {
    Sample sample;
    Counters counters;
    std::vector<double> states;
    std::optional<double> rate;
  };

  // The run is within a target. If it stays there `until` then, it ended at `start`.
  struct Stretch {
    Ending target;
    Snapshot start;
    double until;
    std::uint64_t next_look;         // In dispatches, since a message can move x without an update.
    std::optional<SampleGrid> grid;  // As it was at the start, if it has changed.
  };

  // So that `seconds` does not depend on how much is measured.
  template <class Action>
  auto off_the_clock(Action action) {
    const Clock::duration elapsed = Clock::now() - started_;
    auto result = action();
    started_ = Clock::now() - elapsed;
    return result;
  }

 public:
  Run(Process& process, const Experiment& experiment, const RunId& id, const RunHooks& hooks)
      : experiment_(experiment),
        stop_(experiment.stop),
        on_one_machine_(experiment.algorithms[id.algorithm].on_one_machine),
        is_release_1_(experiment.model->behavior == Behavior::kRelease1),
        hooks_(hooks),
        process_(process),
        meter_(experiment, process_),
        grid_(experiment),
        rate_fit_(rate_fit_for(experiment)) {
    const std::uint64_t pass = process_.updates_per_pass();
    const bool is_alone = on_one_machine_ || experiment.model->graph->edges() == 0;
    const std::uint64_t news = is_alone ? 0 : 2 * process_.estimates();
    if (stop_.relative_change) settling_.emplace(*stop_.relative_change, news);
    for (const double tolerance : experiment.recording.relative_changes)
      awaited_.emplace_back(tolerance, news);
    const bool has_tolerance = stop_.has_target() || follows_change();
    check_interval_ =
        stop_.check_every.value_or(is_release_1_ && !has_tolerance ? 16 * pass + 256 : pass);
    if (on_one_machine_ && stop_.budget.dispatches != kUnlimited) {
      const bool is_bounded = stop_.budget.updates != kUnlimited || stop_.budget.passes < kInfinity;
      stop_.budget.dispatches = is_bounded ? kUnlimited : kPassCap * pass;
    }
    budget_in_stretch_ =
        stop_.may_hold_past_budget ? widened(stop_.budget, 2 * (1 + stop_.hold)) : stop_.budget;
  }

  RunResult finish(const RunId& id) {
    std::optional<Ending> ending;
    while (!ending) ending = advance();
    const bool was_held = is_target(*ending) && stretch_;
    if (!was_held) rate_fit_.add(process_.now(), meter_.error());
    Snapshot end = was_held ? std::move(stretch_->start) : snapshot();
    if (was_held && stretch_->grid) grid_ = std::move(*stretch_->grid);
    if (was_held && hooks_.trace != nullptr) hooks_.trace->rewind();
    // The run may have met its fate since the last check.
    if (has_diverged(end.sample.error)) {
      ending = Ending::kDivergence;
      end.rate = rate_fit_.rate_of_growth();
    } else if (!is_target(*ending) && needs_no_stretch()) {
      ending = target_met(end.sample.error).value_or(*ending);
    }
    RunResult result{id, *ending, end.counters, grid_.finish(end.sample), std::move(end.states)};
    result.rate = is_release_1_ ? release_1_rate(result) : end.rate;
    result.measure_names = experiment_.measure_names();
    if (const Backlog backlog = process_.backlog(); backlog != Backlog::kNone)
      result.warnings.push_back(warning_of(backlog, experiment_.algorithms[id.algorithm].label));
    if (!on_one_machine_ && stop_.budget.time == kInfinity && has_outlasted_links(end.sample.time))
      result.warnings.push_back(warning_of_ended_trace(experiment_.algorithms[id.algorithm].label));
    warn_of_omissions(experiment_.algorithms[id.algorithm], process_, end.counters,
                      result.warnings);
    if (!experiment_.recording.states) return result;
    for (AgentIndex agent = 0; agent < process_.estimates(); ++agent) {
      result.agent_ids.push_back(on_one_machine_ ? "all" : experiment_.model->graph->id(agent));
    }
    return result;
  }

 private:
  // With a `stop.time`, that is known before the run.
  bool has_outlasted_links(double time) const {
    const Schedule* schedule = experiment_.model->graph->schedule();
    return schedule != nullptr && !schedule->cycle().repeats && time > schedule->cycle().length;
  }

  const Limits& budget() const { return stretch_ ? budget_in_stretch_ : stop_.budget; }

  std::optional<Ending> advance() {
    const Pause pause = process_.advance(next_limits());
    const Counters counters = process_.counters();
    if (pause == Pause::kIdle) return Ending::kIdle;
    const bool sample_is_due = experiment_.recording.by_updates
                                   ? counters.updates >= to_count(grid_.due())
                                   : pause == Pause::kTime && process_.now() >= grid_.due();
    const bool time_is_up = pause == Pause::kTime && process_.now() >= budget().time;
    if (sample_is_due && !time_is_up) {
      changing_grid().add(sample());
    }
    if (stretch_ && has_held(pause, counters)) return stretch_->target;
    if (counters.updates >= next_check_) {
      next_check_ = counters.updates + check_interval_ - counters.updates % check_interval_;
      // A solver's check can cost more than its pass; a network's is too quick to be worth timing.
      const auto verdict = on_one_machine_ ? off_the_clock([this] { return check(); }) : check();
      if (verdict) return verdict;
    }
    if (time_is_up) return Ending::kTime;
    if (counters.updates >= budget().updates) return Ending::kUpdates;
    if (counters.messages >= budget().messages) return Ending::kMessages;
    if (counters.bits >= budget().bits) return Ending::kBits;
    if (counters.passes >= budget().passes) return Ending::kPasses;
    if (counters.dispatches >= budget().dispatches) return Ending::kEventCap;
    if (counters.in_flight >= most_in_flight()) return Ending::kMemory;
    if (counters.dispatches >= next_report_) report_progress(counters);
    return std::nullopt;
  }

  std::uint64_t most_in_flight() const {
    return std::max<std::uint64_t>(
        to_count(stop_.message_bytes / static_cast<double>(process_.message_bytes())),
        4 * experiment_.model->graph->arcs() + 1);
  }

  Limits next_limits() const {
    const Counters counters = process_.counters();
    Limits limits = budget();
    limits.updates = std::min(limits.updates, next_check_);
    limits.dispatches = std::min(limits.dispatches, next_report_);
    if (stretch_) {
      limits.time = std::min(limits.time, stretch_->until);
      limits.dispatches = std::min(limits.dispatches, stretch_->next_look);
    }
    if (const std::uint64_t most = most_in_flight(); most != kUnlimited) {
      const std::uint64_t room = most - std::min(most, counters.in_flight);
      limits.messages = std::min(limits.messages, counters.messages + room);
    }
    if (experiment_.recording.by_updates) {
      limits.updates = std::min(limits.updates, to_count(grid_.due()));
    } else if (limits.time < kInfinity || !process_.is_idle()) {
      limits.time = std::min(limits.time, grid_.due());
    }
    return limits;
  }

  bool has_diverged(double error) const { return !(error <= experiment_.divergence_threshold); }

  // `error` is the present one, which is always at hand. The gaps cost a pass over the data, so
  // this measures them on demand, where RunResult::final_value reads a finished run's last sample.
  bool is_within(Ending target, double error) {
    if (target == Ending::kError) return stop_.error && error <= *stop_.error;
    if (target == Ending::kGap) return stop_.gap && meter_.gap() <= *stop_.gap;
    return stop_.duality_gap && meter_.measure(kDualityGapMeasure) <= *stop_.duality_gap;
  }

  std::optional<Ending> target_met(double error) {
    for (const Ending target : kTargets) {
      if (is_within(target, error)) return target;
    }
    return std::nullopt;
  }

  bool needs_no_stretch() const {
    return is_release_1_ || process_.is_idle() ||
           (stop_.hold == 0 && process_.counters().in_flight == 0 &&
            process_.landing_time() <= process_.now());
  }

  void begin_stretch(Ending target) {
    const double held = experiment_.model->network.snap(process_.now() * (1 + stop_.hold));
    stretch_ = {target, snapshot(), std::max(process_.landing_time(), held), next_look()};
    if (hooks_.trace != nullptr) hooks_.trace->mark();
  }

  std::uint64_t next_look() const { return process_.counters().dispatches + check_interval_; }

  bool has_held(Pause pause, const Counters& counters) {
    const bool is_over = pause == Pause::kTime && process_.now() >= stretch_->until;
    if (!is_over && counters.dispatches < stretch_->next_look) return false;
    stretch_->next_look = next_look();
    if (!is_within(stretch_->target, meter_.error())) stretch_.reset();
    return stretch_ && (is_over || process_.is_idle());
  }

  bool follows_change() const {
    return stop_.relative_change || !experiment_.recording.relative_changes.empty();
  }

  // Returns whether `stop.relative_change` is met.
  bool follow_change() {
    const double change = meter_.relative_change();
    const std::uint64_t delivered = process_.counters().delivered;
    const std::size_t awaited = awaited_.size();
    for (auto one = awaited_.begin(); one != awaited_.end();)
      one = one->has_settled(change, delivered) ? awaited_.erase(one) : one + 1;
    if (awaited_.size() < awaited) changing_grid().keep(sample());
    return settling_ && settling_->has_settled(change, delivered);
  }

  std::optional<Ending> check() {
    const double error = meter_.error();
    rate_fit_.add(process_.now(), error);
    if (process_.counters().updates == 0) return std::nullopt;
    if (has_diverged(error)) return Ending::kDivergence;
    const bool is_settled = follows_change() && follow_change();
    if (stretch_ && !is_within(stretch_->target, error)) stretch_.reset();
    if (const auto target = stretch_ ? std::nullopt : target_met(error)) {
      if (needs_no_stretch()) return target;
      begin_stretch(*target);
    }
    if (is_settled && !stretch_) return Ending::kRelativeChange;
    return std::nullopt;
  }

  SampleGrid& changing_grid() {
    if (stretch_ && !stretch_->grid) stretch_->grid = grid_;
    return grid_;
  }

  Snapshot snapshot() {
    Snapshot taken{sample(), process_.counters()};
    taken.rate = rate_fit_.rate();
    if (experiment_.recording.states) taken.states = meter_.states();
    return taken;
  }

  Sample sample() {
    const std::chrono::duration<double> elapsed = Clock::now() - started_;
    Sample taken = off_the_clock([this] { return meter_.sample(); });
    taken.seconds = elapsed.count();
    return taken;
  }

  void report_progress(const Counters& counters) {
    const Clock::time_point now = Clock::now();
    const bool was_quick = now - reported_ < kProgressInterval;
    dispatches_per_report_ =
        was_quick ? 2 * dispatches_per_report_ : dispatches_per_report_ / 2 + 1;
    next_report_ = counters.dispatches + dispatches_per_report_;
    reported_ = now;
    checkpoint();
    if (!hooks_.on_progress) return;
    const auto share = [](std::uint64_t spent, std::uint64_t budget) {
      return static_cast<double>(spent) / static_cast<double>(budget);
    };
    hooks_.on_progress(
        std::max({stop_.budget.time > 0 ? process_.now() / stop_.budget.time : 0,
                  share(counters.updates, stop_.budget.updates),
                  share(counters.messages, stop_.budget.messages),
                  share(counters.bits, stop_.budget.bits), counters.passes / stop_.budget.passes,
                  share(counters.dispatches, stop_.budget.dispatches)}));
  }

  const Experiment& experiment_;
  StopRule stop_;
  Limits budget_in_stretch_;
  bool on_one_machine_;
  bool is_release_1_;
  const RunHooks& hooks_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point reported_ = started_;
  Process& process_;
  Meter meter_;
  SampleGrid grid_;
  RateFit rate_fit_;
  std::optional<Stretch> stretch_;
  std::uint64_t check_interval_;
  std::uint64_t next_check_ = 0;
  std::optional<Settling> settling_;
  std::vector<Settling> awaited_;  // Of `record.relative_change`, those not yet met.
  std::uint64_t dispatches_per_report_ = 4;
  std::uint64_t next_report_ = dispatches_per_report_;
};

}  // namespace

RunResult simulate(const Experiment& experiment, const RunId& id, const RunHooks& hooks) {
  const auto process =
      experiment.algorithms[id.algorithm].launch({experiment.seed, id.replication}, hooks.trace);
  return drive(*process, experiment, id, hooks);
}

RunResult drive(Process& process, const Experiment& experiment, const RunId& id,
                const RunHooks& hooks) {
  return Run(process, experiment, id, hooks).finish(id);
}

}  // namespace gossipsim
