#include "sim/study/run.hpp"

#include <algorithm>
#include <chrono>

#include "sim/study/meter.hpp"
#include "sim/study/sample_grid.hpp"

namespace gossipsim {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto kProgressInterval = std::chrono::milliseconds(40);

std::uint64_t to_count(double value) {
  return value < 0x1p63 ? static_cast<std::uint64_t>(value) : kUnlimited;
}

class Run {
  // So that `seconds` does not depend on how much is measured.
  template <class Action>
  auto off_the_clock(Action action) {
    const Clock::time_point before = Clock::now();
    auto result = action();
    started_ += Clock::now() - before;
    return result;
  }

 public:
  Run(Process& process, const Experiment& experiment, const RunId& id,
      const std::function<void(double)>& on_progress)
      : experiment_(experiment),
        stop_(experiment.stop),
        on_one_machine_(experiment.algorithms[id.algorithm].on_one_machine),
        on_progress_(on_progress),
        process_(process),
        meter_(experiment, process_),
        grid_(experiment),
        most_in_flight_(std::max<std::uint64_t>(
            to_count(stop_.message_bytes / static_cast<double>(process_.message_bytes())),
            4 * experiment.model->graph->arcs() + 1)) {
    // With no tolerance, checks look only for divergence, which can wait.
    const std::uint64_t pass = process_.updates_per_pass();
    check_interval_ = stop_.error || stop_.relative_change ? pass : 16 * pass + 256;
    if (on_one_machine_ && stop_.budget.steps != kUnlimited) {
      stop_.budget.steps = stop_.budget.updates == kUnlimited ? kPassCap * pass : kUnlimited;
    }
  }

  RunResult finish(const RunId& id) {
    std::optional<Ending> ending;
    while (!ending) ending = advance();
    const Sample last = sample();
    // The run may have met its fate since the last check.
    if (const auto verdict = judge(last.error)) ending = verdict;
    RunResult result{id, *ending, process_.counters(), grid_.finish(last)};
    if (!experiment_.recording.states) return result;
    result.states = meter_.states();
    for (AgentIndex agent = 0; agent < process_.estimates(); ++agent) {
      result.agent_ids.push_back(on_one_machine_ ? "all" : experiment_.model->graph->id(agent));
    }
    return result;
  }

 private:
  std::optional<Ending> advance() {
    const Pause pause = process_.advance(next_limits());
    const Counters counters = process_.counters();
    if (pause == Pause::kIdle) return Ending::kIdle;
    const bool sample_is_due = experiment_.recording.by_updates
                                   ? counters.updates >= to_count(grid_.due())
                                   : pause == Pause::kTime && process_.now() >= grid_.due();
    const bool time_is_up = pause == Pause::kTime && process_.now() >= stop_.budget.time;
    if (sample_is_due && !time_is_up) grid_.add(sample());
    if (counters.updates >= next_check_) {
      next_check_ = counters.updates + check_interval_ - counters.updates % check_interval_;
      // A solver's check can cost more than its pass; a network's is too quick to be worth timing.
      const auto verdict = on_one_machine_ ? off_the_clock([this] { return check(); }) : check();
      if (verdict) return verdict;
    }
    if (time_is_up) return Ending::kTime;
    if (counters.updates >= stop_.budget.updates) return Ending::kUpdates;
    if (counters.messages >= stop_.budget.messages) return Ending::kMessages;
    if (counters.steps >= stop_.budget.steps) return Ending::kEventCap;
    if (counters.in_flight >= most_in_flight_) return Ending::kMemory;
    if (counters.steps >= next_report_) report_progress(counters);
    return std::nullopt;
  }

  Limits next_limits() const {
    const Counters counters = process_.counters();
    Limits limits = stop_.budget;
    limits.updates = std::min(limits.updates, next_check_);
    limits.steps = std::min(limits.steps, next_report_);
    if (most_in_flight_ != kUnlimited) {
      limits.messages =
          std::min(limits.messages, counters.messages + most_in_flight_ - counters.in_flight);
    }
    if (experiment_.recording.by_updates) {
      limits.updates = std::min(limits.updates, to_count(grid_.due()));
    } else if (limits.time < kInfinity || !process_.is_idle()) {
      limits.time = std::min(limits.time, grid_.due());
    }
    return limits;
  }

  std::optional<Ending> judge(double error) const {
    if (!(error <= experiment_.divergence_threshold)) return Ending::kDivergence;
    if (stop_.error && error <= *stop_.error) return Ending::kError;
    return std::nullopt;
  }

  // Agents that have no news repeat their last step, which would pass for convergence. So on a
  // network the change must stay small while two messages per agent arrive.
  bool has_settled() {
    const std::uint64_t delivered = process_.counters().delivered;
    if (!(meter_.relative_change() <= *stop_.relative_change)) {
      delivered_at_change_ = delivered;
      return false;
    }
    const bool is_alone = on_one_machine_ || experiment_.model->graph->edges() == 0;
    return is_alone || delivered >= delivered_at_change_ + 2 * process_.estimates();
  }

  std::optional<Ending> check() {
    if (process_.counters().updates == 0) return std::nullopt;
    if (const auto verdict = judge(meter_.error())) return verdict;
    if (stop_.relative_change && has_settled()) {
      return Ending::kRelativeChange;
    }
    return std::nullopt;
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
    steps_per_report_ = was_quick ? 2 * steps_per_report_ : steps_per_report_ / 2 + 1;
    next_report_ = counters.steps + steps_per_report_;
    reported_ = now;
    if (!on_progress_) return;
    const auto share = [](std::uint64_t spent, std::uint64_t budget) {
      return static_cast<double>(spent) / static_cast<double>(budget);
    };
    on_progress_(std::max({stop_.budget.time > 0 ? process_.now() / stop_.budget.time : 0,
                           share(counters.updates, stop_.budget.updates),
                           share(counters.messages, stop_.budget.messages),
                           share(counters.steps, stop_.budget.steps)}));
  }

  const Experiment& experiment_;
  StopRule stop_;
  bool on_one_machine_;
  const std::function<void(double)>& on_progress_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point reported_ = started_;
  Process& process_;
  Meter meter_;
  SampleGrid grid_;
  std::uint64_t most_in_flight_;
  std::uint64_t check_interval_;
  std::uint64_t next_check_ = 0;
  std::uint64_t delivered_at_change_ = 0;
  std::uint64_t steps_per_report_ = 4;
  std::uint64_t next_report_ = steps_per_report_;
};

}  // namespace

RunResult simulate(const Experiment& experiment, const RunId& id, const RunHooks& hooks) {
  const auto process =
      experiment.algorithms[id.algorithm].launch({experiment.seed, id.replication}, hooks.trace);
  return drive(*process, experiment, id, hooks.on_progress);
}

RunResult drive(Process& process, const Experiment& experiment, const RunId& id,
                const std::function<void(double)>& on_progress) {
  return Run(process, experiment, id, on_progress).finish(id);
}

}  // namespace gossipsim
