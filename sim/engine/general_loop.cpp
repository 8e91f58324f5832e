#include "sim/engine/general_loop.hpp"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "core/support/memory.hpp"
#include "sim/engine/inboxes.hpp"
#include "sim/engine/tracer.hpp"
#include "sim/engine/transmitters.hpp"
#include "sim/engine/workload.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kAgentsThatFitInCache = 1 << 13;
constexpr std::size_t kLookAhead = 16;

// A queue at 95% of its capacity is this long in one look of 20,000.
constexpr std::size_t kLongQueue = 100;
constexpr double kLongQueueShareOfTime = 0.01;

/// At one instant: new epochs, failures and repairs; ends of work, each with the messages that
/// waited for it; wake-ups; deliveries, in the order sent; timers; and last, ready clocks, so that
/// those agents have heard all.
template <class Letter>
class EventLoop final : public GeneralLoop<Letter> {
  using Event = TraceEvent::Kind;
  using GeneralLoop<Letter>::outboxes_, GeneralLoop<Letter>::answering_;

 public:
  [[gnu::cold]] EventLoop(World& world, MessageQueue<Letter>& queue, Handlers<Letter>& handlers,
                          TraceSink* trace)
      : GeneralLoop<Letter>(world.graph.agents()),
        world_(world),
        queue_(queue),
        handlers_(handlers),
        tracer_(world, trace),
        inboxes_(world.graph.agents(), world.network.compute ? world.graph.arcs() : 0),
        is_large_(world.graph.agents() > kAgentsThatFitInCache) {
    if (world.network.is_timed()) transmitters_.emplace(world);
    if (world.network.clocks.kind == Clocks::Kind::kReady) ready_.emplace(world);
    if (const auto& adversary = world.network.timeline.adversary; adversary && adversary->lie) {
      world.liars = std::make_unique<Liars>(
          world, [&handlers](AgentIndex agent, auto out) { return handlers.expose(agent, out); });
    }
    if (!world.network.compute) return;
    workload_.emplace(world);
    answers_while_busy_ = handlers.answers_while_busy();
    if (!answers_while_busy_) resize_large(shown_, world.graph.agents() * world.dimension);
  }

  void has_started(AgentIndex agent) override {
    rows_ = handlers_.rows_touched();
    post(agent);
    plan_wakeup(agent);
  }

  Pause advance(const Limits& limits) override {
    if (!std::exchange(has_begun_, true)) tracer_.of_first_links();
    rows_ = handlers_.rows_touched();  // The fast loop may have run until now.
    const Pause pause = run(limits);
    tracer_.catch_up();
    return pause;
  }

  bool is_idle() const override {
    return (!workload_ || workload_->is_idle()) && (!ready_ || ready_->is_idle());
  }

  void amend(Counters& counters) const override {
    counters.in_flight += inboxes_.size();
    counters.passes = passes();
    if (workload_) counters.busy = workload_->busy_share();
  }

  double last_finish() const override { return workload_ ? workload_->last_finish() : 0; }

  Backlog backlog() const override {
    if (transmitters_ && transmitters_->is_behind(kLongQueueShareOfTime * world_.now, kLongQueue))
      return Backlog::kAtLink;
    for (AgentIndex agent = 0; workload_ && agent < world_.graph.agents(); ++agent) {
      if (inboxes_.size(agent) > kLongQueue + 4 * world_.graph.degree(agent) ||
          workload_->has_no_break(agent, kLongQueue, world_.now / 2))
        return Backlog::kAtAgent;
    }
    return Backlog::kNone;
  }

  void hide_unfinished(AgentIndex first, std::span<double> estimates) const override {
    const std::size_t dimension = world_.dimension;
    for (std::size_t at = 0; !shown_.empty() && at < estimates.size(); at += dimension, ++first) {
      const double* seen = workload_->is_busy(first) ? &shown_[first * dimension] : &estimates[at];
      for (std::size_t j = 0; j < dimension; ++j) estimates[at + j] = seen[j];
    }
  }

  double clear_at(AgentIndex agent) const override {
    return transmitters_ ? transmitters_->clear_at(agent) : 0;
  }
  double numbers_left_at(ArcIndex arc) const override {
    return transmitters_ ? transmitters_->numbers_left_at(arc) : -kInfinity;
  }

 private:
  double passes() const { return world_.passes_of(rows_ - unfinished_rows_); }
  bool is_busy(AgentIndex agent) const { return workload_ && workload_->is_busy(agent); }
  bool is_free(AgentIndex agent) const { return !world_.faults.is_down(agent) && !is_busy(agent); }

  [[gnu::flatten]] Pause run(const Limits limits) {
    const double end = std::min(limits.time, kLastTime);
    const bool counts_more = limits.bounds_bits_or_passes();
    while (world_.is_within(limits)) {
      if (counts_more && (world_.counters.bits >= limits.bits || passes() >= limits.passes)) break;
      const double fault = world_.faults.next_time();
      const double wakeup = world_.wakeups.next_time();
      const double timer = world_.timers.next_time();
      double next = std::min(std::min(fault, timer), wakeup);
      const double finish = workload_ ? workload_->next_time(std::min(next, end)) : kInfinity;
      next = std::min(next, finish);
      if (ready_) next = std::min(next, ready_->next_time(std::min(next, end)));
      const double arrival = queue_.earliest(std::min(next, end));
      next = std::min(next, arrival);
      if (next > end) return world_.pause_at(limits.time);
      ++world_.counters.dispatches;
      if (is_large_) prefetch();
      if (fault <= next) [[unlikely]] {
        apply_fault();
      } else if (finish <= next) {
        finish_work();
      } else if (wakeup <= next) {
        wake(world_.wakeups.pop());
      } else if (arrival <= next) {
        arrive(queue_.pop());
      } else {
        timer <= next ? ring_timer() : wake_ready_agent();
      }
    }
    return Pause::kCount;
  }

  // Forced inline, because GCC drops calls to a function that only prefetches.
  [[gnu::always_inline]] void prefetch() const {
    const auto prefetch_agent = [this](AgentIndex agent, ArcIndex arc)
        __attribute__((always_inline)) {
      outboxes_.prefetch(agent);
      if (transmitters_ && arc != kNoArc) transmitters_->prefetch(agent, arc);
      if (!workload_) return;
      workload_->prefetch(agent);
      if (!shown_.empty()) __builtin_prefetch(&shown_[agent * world_.dimension]);
    };
    const Wakeup& wakeup = world_.wakeups.ahead(kLookAhead);
    prefetch_agent(wakeup.agent, wakeup.arc);
    if (const Letter* letter = queue_.ahead(kLookAhead))
      prefetch_agent(letter->receiver(), letter->arc);
    if (!workload_) return;
    if (const std::optional<AgentIndex> agent = workload_->ahead(kLookAhead)) {
      prefetch_agent(*agent, kNoArc);
      inboxes_.prefetch(*agent);
    }
    if (const std::optional<AgentIndex> agent = workload_->ahead(kLookAhead / 2))
      outboxes_.prefetch_first(*agent);
    if (const std::optional<AgentIndex> agent = workload_->ahead(kLookAhead / 4);
        agent && !outboxes_.is_empty(*agent))
      transmitters_->prefetch(*agent, outboxes_.first(*agent).arc);
  }

  // Runs one handler, and charges for its steps.
  void perform(AgentIndex agent, auto handler) {
    answers_while_busy_ ? perform_at_once(agent, handler) : perform_in_turn(agent, handler);
    tell_liars_of(agent);
  }

  void tell_liars_of(AgentIndex agent) {
    if (world_.liars) [[unlikely]]
      world_.liars->note_change(agent);
  }

  void perform_in_turn(AgentIndex agent, auto handler) {
    std::uint64_t& updates = world_.counters.updates;
    const std::uint64_t earlier_updates = updates;
    const std::uint64_t earlier_rows = rows_;
    rows_ = handler(workload_ ? &shown_[agent * world_.dimension] : nullptr);
    const Work work{updates - earlier_updates, rows_ - earlier_rows};
    if (!workload_ || !workload_->begin(agent, work)) return post(agent);
    updates = earlier_updates;
    unfinished_rows_ += work.rows;
    tracer_.of_agent(Event::kBusy, agent);
  }

  // Whether a handler takes a step shows only once it has run. Its steps then wait their turn.
  [[gnu::noinline]] void perform_at_once(AgentIndex agent, auto handler) {
    std::uint64_t& updates = world_.counters.updates;
    const std::uint64_t earlier_rows = rows_;
    answer_.updates = updates;
    answering_ = &answer_;
    rows_ = handler(nullptr);
    answering_ = nullptr;
    for (const Draft<Letter>& draft : answer_.early) send(agent, draft);
    answer_.early.clear();
    const Work work{std::exchange(updates, answer_.updates) - answer_.updates,
                    rows_ - earlier_rows};
    if (work.steps == 0) return;
    unfinished_rows_ += work.rows;
    if (is_busy(agent)) {
      queued_[agent].push_back({work, answer_.late});
    } else {
      begin_work(agent, work, answer_.late);
    }
    answer_.late.clear();
  }

  void begin_work(AgentIndex agent, const Work& work, const std::vector<Draft<Letter>>& drafts) {
    for (const Draft<Letter>& draft : drafts) outboxes_.append(agent) = draft;
    if (workload_->begin(agent, work)) return tracer_.of_agent(Event::kBusy, agent);
    world_.counters.updates += work.steps;
    unfinished_rows_ -= work.rows;
    post(agent);
  }

  [[gnu::noinline]] void begin_queued_work(AgentIndex agent) {
    const auto jobs = queued_.find(agent);
    if (jobs == queued_.end()) return;
    for (; !jobs->second.empty() && !is_busy(agent); jobs->second.pop_front())
      begin_work(agent, jobs->second.front().work, jobs->second.front().drafts);
    if (jobs->second.empty()) queued_.erase(jobs);
    if (is_busy(agent)) workload_->note_no_break(agent);
  }

  void wake(Wakeup wakeup) {
    world_.now = wakeup.time;
    if (world_.open_links && world_.chooses_neighbors && wakeup.arc == kNoArc) [[unlikely]]
      wakeup.arc = world_.open_links->choose(wakeup.agent);
    if (!is_free(wakeup.agent)) return;
    ++world_.counters.wakeups;
    tracer_.of_agent(Event::kWake, wakeup.agent);
    perform(wakeup.agent, [&](double* shown) { return handlers_.handle_wakeup(wakeup, shown); });
  }

  [[gnu::noinline]] void wake_ready_agent() {
    const std::optional<Wakeup> wakeup = ready_->pop();
    if (!wakeup) return;
    const std::uint64_t messages = world_.counters.messages;
    wake(*wakeup);
    if (!is_busy(wakeup->agent)) ready_->rest(wakeup->agent, world_.counters.messages > messages);
    plan_wakeup(wakeup->agent);
  }

  void plan_wakeup(AgentIndex agent) {
    if (ready_) plan_ready_clocks(agent);
  }

  [[gnu::noinline]] void plan_ready_clocks(AgentIndex changed) {
    const auto plan = [this](AgentIndex agent) {
      if (!is_free(agent)) return ready_->cancel(agent);
      ready_->plan(agent, handlers_.readiness_of(agent), std::max(world_.now, clear_at(agent)));
    };
    if (barrier_openings_ == world_.barrier.openings()) return plan(changed);
    barrier_openings_ = world_.barrier.openings();
    for (AgentIndex agent = 0; agent < world_.graph.agents(); ++agent) plan(agent);
  }

  [[gnu::noinline]] void ring_timer() override {
    world_.now = world_.timers.next_time();
    const Timers::Timer timer = world_.timers.pop();
    if (!is_free(timer.agent)) return world_.timers.suspend(timer);
    ++world_.counters.timers;
    tracer_.of_agent(Event::kTimer, timer.agent);
    perform(timer.agent, [&](double* shown) { return handlers_.handle_timer(timer, shown); });
    if (ready_) ready_->hear_news(timer.agent);
    plan_wakeup(timer.agent);
  }

  void arrive(const Letter& letter) {
    world_.now = letter.time;
    if (world_.loses(letter)) return lose(letter);
    if (is_busy(letter.receiver()) && !answers_while_busy_) return keep_waiting(letter);
    deliver(letter);
    plan_wakeup(letter.receiver());
  }

  void deliver(const Letter& letter) {
    ++world_.counters.delivered;
    tracer_.of_arc(Event::kDeliver, letter.arc, letter.number());
    perform(letter.receiver(),
            [&](double* shown) { return handlers_.handle_message(letter, shown); });
    if (ready_) ready_->hear_news(letter.receiver());
  }

  [[gnu::noinline]] void lose(const Letter& letter) {
    ++world_.counters.lost;
    tracer_.of_arc(Event::kLose, letter.arc, letter.number());
    handlers_.discard(letter);
  }

  [[gnu::noinline]] void keep_waiting(const Letter& letter) {
    tracer_.of_arc(Event::kWait, letter.arc, letter.number());
    if (world_.network.compute->keeps_all_messages) return inboxes_.add(letter);
    const std::optional<Letter> outdated = inboxes_.add_newest(
        letter, [&](const Letter& other) { return handlers_.are_alike(letter, other); });
    if (outdated) lose(*outdated);
  }

  void finish_work() {
    const Agenda::Entry due = workload_->pop();
    if (!workload_->is_due(due)) return;
    const AgentIndex agent = due.agent;
    world_.now = due.time;
    ++world_.counters.finishes;
    tracer_.of_agent(Event::kDone, agent);
    const Work work = workload_->finish(agent);
    world_.counters.updates += work.steps;
    unfinished_rows_ -= work.rows;
    post_inlined(agent);
    if (!notices_.empty()) read_notices(agent);
    if (!inboxes_.is_empty(agent)) read_inbox(agent);
    if (!queued_.empty()) begin_queued_work(agent);
    world_.timers.resume(agent, world_.now);
    plan_wakeup(agent);
  }

  [[gnu::noinline]] void read_inbox(AgentIndex agent) {
    while (!inboxes_.is_empty(agent) && !is_busy(agent)) {
      const Letter letter = inboxes_.pop(agent);
      world_.faults.has_both_ends(letter.arc) ? deliver(letter) : lose(letter);
    }
    if (is_busy(agent)) workload_->note_no_break(agent);
  }

  void post(AgentIndex agent) {
    if (!outboxes_.is_empty(agent)) post_all(agent);
  }

  [[gnu::noinline, gnu::flatten]] void post_all(AgentIndex agent) { post_inlined(agent); }

  void post_inlined(AgentIndex agent) {
    while (!outboxes_.is_empty(agent)) send(agent, outboxes_.pop(agent));
  }

  void send(AgentIndex agent, const Draft<Letter>& draft) {
    if (world_.open_links && !world_.open_links->is_open(draft.arc)) [[unlikely]]
      return handlers_.discard(draft.letter);
    const Transmitters::Slot slot = transmitters_
                                        ? transmitters_->send(agent, draft.arc, draft.bits)
                                        : Transmitters::Slot{world_.now, world_.now};
    const Channel::Fate fate =
        world_.dispatch(world_.channel.transmit_as_scripted(draft.arc, slot.end), draft.bits);
    Letter& sent = queue_.add(fate.arrival, world_.now) = draft.letter;
    sent.stamp(fate.arrival, world_.counters.messages, fate.lost);
    if (tracer_.sink() != nullptr) [[unlikely]]
      trace_sending(sent, draft.arc, slot.start);
  }

  [[gnu::noinline]] void trace_sending(const Letter& letter, ArcIndex arc, double start) {
    tracer_.of_arc(Event::kSend, arc, letter.number());
    if (tracer_.sink()->wants_contents()) handlers_.describe(letter, start, *tracer_.sink());
    if (start > world_.now) tracer_.of_queueing(arc, letter.number(), start);
  }

  [[gnu::noinline]] void apply_fault() override {
    const std::optional<Fault> fault = world_.apply_fault();
    if (!fault) return;
    const auto [time, subject, index, down] = *fault;
    switch (subject) {
      case Fault::Subject::kLink:
        return tracer_.of_arc(down ? Event::kLinkDown : Event::kLinkUp, index, 0);
      case Fault::Subject::kPresence:
        return tracer_.of_arc(down ? Event::kLinkAbsent : Event::kLinkPresent, index, 0);
      case Fault::Subject::kAgent:
        return crash_or_repair(index, down);
      case Fault::Subject::kMember:
        return leave_or_join(index, down);
      case Fault::Subject::kHonesty:
        handlers_.follow_costs();
        tell_liars_of(index);
        return tracer_.of_agent(Event::kLie, index);
      case Fault::Subject::kCosts:
        return begin_period();
    }
  }

  void crash_or_repair(AgentIndex agent, bool crashes) {
    tracer_.of_agent(crashes ? Event::kAgentDown : Event::kAgentUp, agent);
    if (world_.faults.roster().is_absent(agent)) return;
    if (crashes) {
      if (is_busy(agent)) workload_->pause(agent);
    } else if (world_.network.reset_on_repair) {
      reset(agent);
    } else {
      is_busy(agent) ? workload_->resume(agent) : world_.timers.resume(agent, world_.now);
      read_notices(agent);
    }
    plan_wakeup(agent);
  }

  [[gnu::cold]] void leave_or_join(AgentIndex agent, bool leaves) {
    tracer_.of_agent(leaves ? Event::kLeave : Event::kJoin, agent);
    if (leaves) world_.timers.cancel_all(agent);
    leaves ? drop_work(agent, false) : reset(agent);
    plan_wakeup(agent);
    const Graph& graph = world_.graph;
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      const AgentIndex neighbor = graph.target(arc);
      if (world_.faults.roster().is_absent(neighbor)) continue;
      notices_.emplace(neighbor, Notice{neighbor, graph.reverse(arc), !leaves});
      read_notices(neighbor);
      plan_wakeup(neighbor);
    }
  }

  // One that is down or at work reads them before anything else, as soon as it can.
  [[gnu::cold, gnu::noinline]] void read_notices(AgentIndex agent) {
    while (notices_.contains(agent) && !world_.faults.is_down(agent) &&
           (answers_while_busy_ || !is_busy(agent))) {
      const Notice notice = notices_.extract(notices_.lower_bound(agent)).mapped();
      tracer_.of_arc(Event::kNotice, notice.arc, 0);
      perform(agent, [&](double* shown) { return handlers_.handle_notice(notice, shown); });
      if (ready_) ready_->hear_news(agent);
    }
  }

  [[gnu::cold]] void begin_period() {
    handlers_.follow_costs();
    tracer_.of_agent(Event::kNewCosts, kNoAgent);
    for (AgentIndex agent = 0; agent < world_.graph.agents(); ++agent) {
      handlers_.shift_value(agent);
      tell_liars_of(agent);
    }
  }

  void reset(AgentIndex agent) {
    drop_work(agent, true);
    has_started(agent);
  }

  // All that the agent has begun or has waiting, and perhaps its state too.
  void drop_work(AgentIndex agent, bool starts_anew) {
    while (!outboxes_.is_empty(agent)) handlers_.discard(outboxes_.pop(agent).letter);
    if (const auto jobs = queued_.extract(agent)) {
      for (const QueuedWork& job : jobs.mapped())
        for (const Draft<Letter>& draft : job.drafts) handlers_.discard(draft.letter);
    }
    notices_.erase(agent);
    const bool was_busy = is_busy(agent);
    if (was_busy) workload_->abandon(agent);  // Its rows stay uncounted.
    if (starts_anew) handlers_.reset(agent);
    tell_liars_of(agent);
    if (was_busy) tracer_.of_agent(Event::kAbandon, agent);
    while (!inboxes_.is_empty(agent)) lose(inboxes_.pop(agent));
  }

  struct QueuedWork {
    Work work;
    std::vector<Draft<Letter>> drafts;
  };

  std::optional<Workload> workload_;
  World& world_;
  MessageQueue<Letter>& queue_;
  Handlers<Letter>& handlers_;
  Tracer tracer_;
  Inboxes<Letter> inboxes_;
  std::optional<Transmitters> transmitters_;
  std::optional<ReadyClocks> ready_;
  std::vector<double> shown_;  // Each agent's estimate before its last handler.
  std::uint64_t rows_ = 0;
  bool is_large_;
  bool has_begun_ = false;
  bool answers_while_busy_ = false;  // Then `shown_` is empty, since neighbours see the estimate.
  typename GeneralLoop<Letter>::Answer answer_;
  std::map<AgentIndex, std::deque<QueuedWork>> queued_;
  std::multimap<AgentIndex, Notice> notices_;
  std::uint64_t unfinished_rows_ = 0;
  std::uint64_t barrier_openings_ = 0;
};

}  // namespace

template <class Letter>
std::unique_ptr<GeneralLoop<Letter>> GeneralLoop<Letter>::make(World& world,
                                                               MessageQueue<Letter>& queue,
                                                               Handlers<Letter>& handlers,
                                                               TraceSink* trace) {
  return std::make_unique<EventLoop<Letter>>(world, queue, handlers, trace);
}

template class GeneralLoop<Envelope<1>>;
template class GeneralLoop<Envelope<2>>;
template class GeneralLoop<Envelope<3>>;

}  // namespace gossipsim
