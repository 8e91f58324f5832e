#include "sim/engine/clocks.hpp"

#include <cmath>
#include <functional>
#include <queue>
#include <vector>

#include "core/random/alias_table.hpp"

namespace gossipsim {
namespace {

constexpr Wakeup kNever{kInfinity, 0};

// Independent Poisson clocks are one clock of the total rate, whose ticks go to an agent drawn in
// proportion to its rate.
class PoissonClock final : public MergedClock {
 public:
  PoissonClock(const Clocks& clocks, std::size_t agents, const Rng& rng)
      : agents_(agents), rng_(rng) {
    double total = 0;
    for (const double rate : clocks.values) total += rate;
    const bool equal_rates = clocks.values.size() == 1;
    mean_gap_ = 1 / (equal_rates ? total * static_cast<double>(agents) : total);
    if (!equal_rates && total > 0) table_ = make_alias_table(clocks.values);
  }

  void fill(WakeupBatch& batch) override {
    Batch gaps;
    fill_exponential(gaps, rng_, mean_gap_);
    Rng rng = rng_;
    double time = time_;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      time += gaps[i];
      batch[i] = {time, table_.empty() ? static_cast<AgentIndex>(rng.below(agents_))
                                       : draw_index(table_, rng)};
    }
    rng_ = rng;
    time_ = time;
  }

 private:
  std::size_t agents_;
  Rng rng_;
  double mean_gap_;
  double time_ = 0;
  std::vector<AliasEntry> table_;
};

// Periodic or Bernoulli clocks that are all alike: a walk through the ticks and, within each, the
// agents.
class SlotClock final : public MergedClock {
 public:
  SlotClock(const Clocks& clocks, std::size_t agents, const Rng& rng)
      : agents_(static_cast<double>(agents)),
        probability_(clocks.kind == Clocks::Kind::kBernoulli ? clocks.values[0] : 1),
        period_(clocks.kind == Clocks::Kind::kPeriodic ? clocks.values[0] : 1),
        rng_(rng) {}

  void fill(WakeupBatch& batch) override {
    for (Wakeup& wakeup : batch) {
      agent_ += 1 + rng_.geometric(probability_);
      if (agent_ >= agents_) {
        tick_ += std::floor(agent_ / agents_);
        agent_ = agent_ < kInfinity ? std::fmod(agent_, agents_) : 0;
      }
      wakeup = {period_.time_of(tick_), static_cast<AgentIndex>(agent_)};
    }
  }

 private:
  double agents_;
  double probability_;
  TimeLattice period_;
  Rng rng_;
  double tick_ = 1;
  double agent_ = -1;
};

// Periodic and Bernoulli clocks that differ wake agents at whole ticks, and at one instant in agent
// order.
class TickClock final : public MergedClock {
 public:
  TickClock(const Clocks& clocks, std::size_t agents, const Rng& rng) : clocks_(clocks), rng_(rng) {
    if (clocks.kind == Clocks::Kind::kPeriodic) {
      for (const double period : clocks.values) periods_.emplace_back(period);
    }
    for (AgentIndex agent = 0; agent < agents; ++agent) schedule(agent, 0);
  }

  void fill(WakeupBatch& batch) override {
    for (Wakeup& wakeup : batch) {
      const Tick next = ticks_.top();
      ticks_.pop();
      wakeup = {next.time, next.agent};
      schedule(next.agent, next.count);
    }
  }

 private:
  struct Tick {
    double time;
    AgentIndex agent;
    double count;

    bool operator>(const Tick& other) const {
      return time > other.time || (time == other.time && agent > other.agent);
    }
  };

  void schedule(AgentIndex agent, double last) {
    if (!periods_.empty()) {
      ticks_.push({periods_[agent].time_of(last + 1), agent, last + 1});
      return;
    }
    const double probability = clocks_.value(agent);
    const double slot = probability > 0 ? last + 1 + rng_.geometric(probability) : kInfinity;
    ticks_.push({slot, agent, slot});
  }

  const Clocks& clocks_;
  Rng rng_;
  std::vector<TimeLattice> periods_;
  std::priority_queue<Tick, std::vector<Tick>, std::greater<>> ticks_;
};

class ScriptClock final : public MergedClock {
 public:
  explicit ScriptClock(const std::vector<Wakeup>& script) : script_(script) {}

  void fill(WakeupBatch& batch) override {
    for (Wakeup& wakeup : batch) wakeup = next_ < script_.size() ? script_[next_++] : kNever;
  }

 private:
  const std::vector<Wakeup>& script_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<MergedClock> make_clock(const Clocks& clocks, std::size_t agents, const Rng& rng) {
  switch (clocks.kind) {
    case Clocks::Kind::kPoisson:
      return std::make_unique<PoissonClock>(clocks, agents, rng);
    case Clocks::Kind::kReady:  // Nothing is known ahead, so its script is empty.
    case Clocks::Kind::kScript:
      return std::make_unique<ScriptClock>(clocks.script);
    default:
      if (clocks.values.size() == 1) return std::make_unique<SlotClock>(clocks, agents, rng);
      return std::make_unique<TickClock>(clocks, agents, rng);
  }
}

}  // namespace gossipsim
