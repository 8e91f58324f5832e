#include "sim/study/run.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/problems/dispatch.hpp"
#include "core/support/checkpoint.hpp"
#include "sim/measures/futility.hpp"
#include "sim/measures/settling.hpp"
#include "sim/results/rate.hpp"
#include "sim/study/meter.hpp"
#include "sim/study/run_warnings.hpp"
#include "sim/study/sample_grid.hpp"

namespace gossipsim {
namespace {

using Clock = std::chrono::steady_clock;

// A hundred million times the problem's own scale, squared: no run that converges goes so far.
constexpr double kDivergenceFactor = 1e16;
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

std::uint64_t check_interval_for(const Experiment& experiment, std::uint64_t pass) {
  const StopRule& stop = experiment.stop;
  // A network has no error to follow, and so many weights that each look shows in its time.
  const bool is_neural = experiment.model->problem && experiment.model->problem->is_neural();
  const bool is_often = (experiment.model->rules.checks_every_pass && !is_neural) ||
                        stop.has_target() || stop.relative_change ||
                        !experiment.recording.relative_changes.empty();
  return stop.check_every.value_or(is_often ? pass : 16 * pass + 256);
}

// Far more than one instant, or one wait for an answer, takes of a sound run.
std::uint64_t patience_for(const Model& model, bool on_one_machine, std::uint64_t pass) {
  if (!model.rules.ends_futile_runs) return kUnlimited;
  if (on_one_machine) return 1000 * pass;
  return 1000 * std::max<std::uint64_t>(100, model.graph->agents() + model.graph->arcs());
}

class Run {
  // The run as it stands at one moment, should that be its end.
  struct Snapshot {
    Sample sample;
    Counters counters;
    std::vector<double> states;
    std::optional<double> rate;
  };

  // Where the run ended, if the wait for a target to hold is seen through.
  struct Candidate {
    Snapshot end;
    std::optional<SampleGrid> grid;  // As it was then, if it has changed.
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
        hooks_(hooks),
        process_(process),
        meter_(experiment, process_),
        grid_(experiment),
        rate_fit_(rate_fit_for(experiment)),
        check_interval_(check_interval_for(experiment, process.updates_per_pass())),
        targets_(
            process, stop_.goal, check_interval_,
            {[this](const Column& measure, double limit) { return meter_.read(measure, limit); },
             [this] { begin_wait(); },
             [this](double time) { return experiment_.model->network.snap(time); },
             [this] { return stop_.check_every || meter_.is_within_means(); },
             [this] { grid_.keep(sample()); }}),
        futility_(process, stop_.budget, stop_.has_target() || stop_.relative_change,
                  patience_for(*experiment.model, on_one_machine_, process.updates_per_pass())) {
    const std::uint64_t pass = process_.updates_per_pass();
    const bool is_alone = on_one_machine_ || experiment.model->graph->edges() == 0;
    const std::uint64_t news = is_alone ? 0 : 2 * process_.estimates();
    if (stop_.relative_change) settling_.emplace(*stop_.relative_change, news);
    for (const double tolerance : experiment.recording.relative_changes)
      awaited_.emplace_back(tolerance, news);
    if (!on_one_machine_) stop_.budget.time = std::min(stop_.budget.time, stop_.trace_end);
    if (on_one_machine_ && stop_.budget.dispatches != kUnlimited) {
      const bool is_bounded = stop_.budget.updates != kUnlimited || stop_.budget.passes < kInfinity;
      stop_.budget.dispatches = is_bounded ? kUnlimited : kPassCap * pass;
    }
    budget_in_wait_ = stop_.may_hold_past_budget ? widened(stop_.budget, 2 * (1 + stop_.goal.hold))
                                                 : stop_.budget;
  }

  RunResult finish(const RunId& id) {
    RunFindings findings{.began_within_target = begins_within_target()};
    std::optional<Ending> ending;
    while (!ending) ending = advance();
    std::optional<Candidate> held;
    if (is_target(*ending) && targets_.is_waiting()) held = std::move(candidate_);
    if (!held) follow_rate(meter_.error());
    Snapshot end = held ? std::move(held->end) : snapshot();
    if (is_estimating()) meter_.make_exact(end.sample, end.states);
    if (!experiment_.recording.states) end.states = {};
    if (held && held->grid) grid_ = std::move(*held->grid);
    if (held && hooks_.trace != nullptr) hooks_.trace->rewind();
    // The run may have met its fate since the last check.
    if (has_diverged(end.sample.error)) {
      ending = Ending::kDivergence;
      end.rate = rate_fit_.rate_of_growth();
    } else if (!is_target(*ending) && !(stop_.goal.must_last && is_cut_short(*ending))) {
      ending = targets_.at_end().value_or(*ending);
    }
    RunResult result{id, *ending, end.counters, grid_.finish(end.sample), std::move(end.states)};
    result.rate = experiment_.model->rules.fits_rate_to_checks ? end.rate : release_1_rate(result);
    result.measure_names = column_names(experiment_.recording.added_columns());
    findings.time_of_doubt = meter_.epoch().time_of_doubt();
    findings.is_reference_wrong = targets_.is_reference_wrong();
    result.warnings = warnings_of_run(experiment_, process_, result, findings);
    if (!experiment_.recording.states) return result;
    for (AgentIndex agent = 0; agent < process_.estimates(); ++agent) {
      result.agent_ids.push_back(on_one_machine_ ? "all" : experiment_.model->graph->id(agent));
    }
    result.outputs = outputs_at(result.states);
    return result;
  }

 private:
  static bool is_cut_short(Ending ending) {
    return ending == Ending::kEventCap || ending == Ending::kMemory ||
           ending == Ending::kStandstill || ending == Ending::kOutOfReach;
  }

  std::vector<double> outputs_at(const std::vector<double>& prices) const {
    const auto* market = dynamic_cast<const DispatchProblem*>(experiment_.model->problem.get());
    std::vector<double> outputs(market != nullptr ? prices.size() : 0);
    for (AgentIndex agent = 0; market != nullptr && agent < market->agents(); ++agent) {
      // One machine has one price, and the output of all.
      const std::size_t place = agent % prices.size();
      if (!meter_.epoch().roster().is_absent(agent))
        outputs[place] += market->plants()[agent].output_at(prices[place]);
    }
    return outputs;
  }

  // Only the last epoch has a rate.
  void follow_rate(double error) {
    if (process_.now() >= stop_.goal.not_before)
      rate_fit_.add(process_.now() - stop_.goal.not_before, error);
  }

  // That is how a measure shows that has the wrong direction.
  bool begins_within_target() {
    const std::vector<Target>& targets = stop_.goal.targets;
    return !targets.empty() && !experiment_.model->network.timeline.has_several_epochs() &&
           targets.back().key == Ending::kTarget && targets_.is_met(targets.back());
  }

  const Limits& budget() const { return targets_.is_waiting() ? budget_in_wait_ : stop_.budget; }

  std::optional<Ending> advance() {
    const Pause pause = process_.advance(next_limits());
    meter_.refresh();
    const Counters counters = process_.counters();
    if (pause == Pause::kIdle) return Ending::kIdle;
    const bool sample_is_due = experiment_.recording.by_updates
                                   ? counters.updates >= to_count(grid_.due())
                                   : pause == Pause::kTime && process_.now() >= grid_.due();
    const bool time_is_up = pause == Pause::kTime && process_.now() >= budget().time;
    while (pause == Pause::kTime && process_.now() >= meter_.next_look()) meter_.look();
    if (pause == Pause::kTime && process_.now() >= next_change_) {
      // That is when a target is likeliest to be lost.
      next_change_ = experiment_.model->network.end_of_period(process_.epoch().period);
      targets_.check();
    }
    if (sample_is_due && !time_is_up) {
      changing_grid().add(sample(process_.now() >= experiment_.recording.measures_from));
    }
    if (const auto held = targets_.after(pause)) return held;
    if (counters.updates >= next_check_) {
      next_check_ = counters.updates + check_interval_ - counters.updates % check_interval_;
      // A solver's check can cost more than its pass; a network's is too quick to be worth timing.
      const auto verdict = on_one_machine_ ? off_the_clock([this] { return check(); }) : check();
      if (verdict) return verdict;
    }
    if (time_is_up)
      return process_.now() >= stop_.trace_end && !on_one_machine_ ? Ending::kTraceEnd
                                                                   : Ending::kTime;
    if (counters.updates >= budget().updates) return Ending::kUpdates;
    if (counters.messages >= budget().messages) return Ending::kMessages;
    if (counters.bits >= budget().bits) return Ending::kBits;
    if (counters.passes >= budget().passes) return Ending::kPasses;
    if (counters.dispatches >= budget().dispatches)
      return futility_.is_out_of_reach() ? Ending::kOutOfReach : Ending::kEventCap;
    if (counters.in_flight >= most_in_flight()) return Ending::kMemory;
    if (counters.dispatches >= next_report_) report_progress(counters);
    if (counters.dispatches < futility_.next_look()) return std::nullopt;
    return futility_.look(has_outlasted_links(*experiment_.model->graph, process_.now()));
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
    limits.dispatches = std::min({limits.dispatches, next_report_, futility_.next_look()});
    limits.time = std::min({limits.time, meter_.next_look(), next_change_});
    targets_.narrow(limits);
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

  bool has_diverged(double error) {
    scale_ = std::max(scale_, meter_.epoch().shift());
    return !(error <= kDivergenceFactor * scale_);
  }

  void begin_wait() {
    candidate_ = {snapshot()};
    if (hooks_.trace != nullptr) hooks_.trace->mark();
  }

  bool follows_change() const {
    return stop_.relative_change || !experiment_.recording.relative_changes.empty();
  }

  // Returns whether `stop.relative_change` is met.
  bool follow_change() {
    // That x stood still in one epoch says nothing of the next.
    const double measured = meter_.relative_change();
    const double change =
        std::exchange(checked_at_, process_.now()) < stop_.goal.not_before ? kInfinity : measured;
    const std::uint64_t delivered = process_.counters().delivered;
    const std::size_t awaited = awaited_.size();
    for (auto one = awaited_.begin(); one != awaited_.end();)
      one = one->has_settled(change, delivered) ? awaited_.erase(one) : one + 1;
    if (awaited_.size() < awaited) changing_grid().keep(sample());
    return settling_ && settling_->has_settled(change, delivered);
  }

  std::optional<Ending> check() {
    const double error = meter_.error();
    follow_rate(error);
    if (process_.counters().updates == 0) return std::nullopt;
    if (has_diverged(error)) return Ending::kDivergence;
    const bool is_settled = follows_change() && follow_change();
    if (const auto target = targets_.check()) return target;
    if (is_settled && !targets_.is_waiting()) return Ending::kRelativeChange;
    return std::nullopt;
  }

  SampleGrid& changing_grid() {
    if (targets_.is_waiting() && !candidate_.grid) candidate_.grid = grid_;
    return grid_;
  }

  Snapshot snapshot() {
    Snapshot taken{sample(), process_.counters()};
    taken.rate = rate_fit_.rate();
    // A target may be met and lost many times, and only the true end is worth exact scores.
    if (experiment_.recording.states || is_estimating()) taken.states = meter_.states();
    return taken;
  }

  bool is_estimating() const {
    return experiment_.model->estimates_scores && !experiment_.recording.is_exact;
  }

  Sample sample(bool with_added_measures = true) {
    const std::chrono::duration<double> elapsed = Clock::now() - started_;
    Sample taken =
        off_the_clock([&] { return meter_.sample(with_added_measures, is_estimating()); });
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
  Limits budget_in_wait_;
  bool on_one_machine_;
  const RunHooks& hooks_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point reported_ = started_;
  Process& process_;
  Meter meter_;
  SampleGrid grid_;
  RateFit rate_fit_;
  std::uint64_t check_interval_;
  TargetWatch targets_;
  Candidate candidate_{};
  Futility futility_;
  std::uint64_t next_check_ = 0;
  double next_change_ =
      stop_.has_target() ? experiment_.model->network.end_of_period(0) : kInfinity;
  double checked_at_ = 0;
  double scale_ = experiment_.squared_scale;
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
