#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sim/engine/agenda.hpp"
#include "sim/engine/delay_sampler.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// What one handler has done that takes time.
struct Work {
  std::uint64_t steps = 0;
  std::uint64_t rows = 0;
};

/// Which agents are at work, and until when. Needs `compute`.
class Workload {
 public:
  explicit Workload(const World& world);

  /// Also while a crash holds up its work.
  bool is_busy(AgentIndex agent) const { return jobs_[agent].work.steps > 0; }

  /// False if the work takes no time.
  bool begin(AgentIndex agent, const Work& work) {
    if (work.steps == 0) return false;
    const double duration = draw_duration(agent, work);
    if (!(duration > 0)) return false;
    jobs_[agent].work = work;
    book(agent, duration);
    return true;
  }

  bool is_idle() const { return agenda_.is_empty(); }
  double next_time(double horizon) { return agenda_.earliest(horizon); }
  Agenda::Entry pop() { return agenda_.pop(); }
  /// False if a crash has come between.
  bool is_due(const Agenda::Entry& entry) const {
    return jobs_[entry.agent].ticket == entry.ticket;
  }
  Work finish(AgentIndex agent) {
    add_workers(-1);
    return std::exchange(jobs_[agent].work, {});
  }

  void pause(AgentIndex agent);
  void resume(AgentIndex agent);
  void abandon(AgentIndex agent);

  /// For work that came straight from the inbox, with no moment free in which to wake.
  void note_no_break(AgentIndex agent);
  /// Whether the agent is in a row of more such jobs than this, which began before that time.
  bool has_no_break(AgentIndex agent, std::uint64_t jobs, double since) const;

  double last_finish() const { return last_finish_; }
  double busy_share() const;

  std::optional<AgentIndex> ahead(std::size_t distance) const { return agenda_.ahead(distance); }
  void prefetch(AgentIndex agent) const { __builtin_prefetch(&jobs_[agent]); }

 private:
  struct alignas(32) Job {
    Work work;
    double time = 0;  // Its end; while paused, what is left.
    Agenda::Ticket ticket = Agenda::kNoTicket;
  };

  struct Shift {
    double start = 0;
    std::uint64_t jobs = 0;
    double end = -1;
  };

  double draw_duration(AgentIndex agent, const Work& work) {
    const auto draw = [this, above_least = compute_.mean(agent) - compute_.least] {
      return compute_.least + above_least * scatter_.draw(rng_);
    };
    if (compute_.per_row) return draw() * static_cast<double>(std::max(work.rows, work.steps));
    double duration = draw();
    for (std::uint64_t step = 1; step < work.steps; ++step) duration += draw();
    return duration;
  }

  void book(AgentIndex agent, double duration) {
    const double now = world_.now;
    Job& job = jobs_[agent];
    job.time = world_.after(now, duration);
    job.ticket = agenda_.book(agent, job.time, now);
    last_finish_ = std::max(last_finish_, job.time);
    add_workers(1);
  }

  void add_workers(double change) {
    worked_ += workers_ * (world_.now - changed_at_);
    changed_at_ = world_.now;
    workers_ += change;
  }

  DelaySampler scatter_;
  const World& world_;
  const Compute& compute_;
  Rng rng_;
  std::vector<Job> jobs_;
  std::vector<Shift> shifts_;
  Agenda agenda_;
  double last_finish_ = 0;
  double workers_ = 0;
  double worked_ = 0;  // Up to `changed_at_`.
  double changed_at_ = 0;
};

}  // namespace gossipsim
