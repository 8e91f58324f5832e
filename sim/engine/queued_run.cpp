#include "sim/engine/queued_run.hpp"

#include <optional>

namespace gossipsim {

template <class Letter>
QueuedRun<Letter>::QueuedRun(const Graph& graph, const Network& network, const Problem& problem,
                             const Parts& parts, const Streams& streams, bool chooses_neighbors)
    : world_(graph, network, problem, parts, streams, chooses_neighbors),
      rng_(streams.open(Purpose::kAlgorithm)) {}

template <class Letter>
QueuedRun<Letter>::~QueuedRun() = default;

template <class Letter>
void QueuedRun<Letter>::begin(TraceSink* trace) {
  if (trace != nullptr || world_.network.is_timed() || world_.open_links) use_general_loop(trace);
  for (AgentIndex agent = 0; agent < world_.graph.agents(); ++agent) {
    start(agent);
    if (general_) general_->has_started(agent);
  }
}

template <class Letter>
Pause QueuedRun<Letter>::run(const Limits& limits) {
  if (!general_ && limits.bounds_bits_or_passes()) use_general_loop(nullptr);
  return general_ ? general_->advance(limits) : run_fast(limits);
}

template <class Letter>
Pause QueuedRun<Letter>::run_fast(const Limits& limits) {
  return fast_loop<true, Handlers<Letter>>(*this, limits);
}

template <class Letter>
bool QueuedRun<Letter>::is_idle() const {
  return queue_.size() == 0 && (!general_ || general_->is_idle()) &&
         std::min(world_.next_scheduled(), world_.timers.next_time()) == kInfinity;
}

template <class Letter>
Counters QueuedRun<Letter>::counters_with(std::uint64_t unsolved_steps) const {
  Counters counters = world_.counters;
  counters.in_flight = queue_.size();
  counters.unsolved_steps = unsolved_steps;
  counters.passes = world_.passes_of(this->rows_touched());
  if (general_) general_->amend(counters);
  return counters;
}

template <class Letter>
double QueuedRun<Letter>::landing_time() const {
  return std::max({world_.now, world_.last_arrival, general_ ? general_->last_finish() : 0});
}

template <class Letter>
Backlog QueuedRun<Letter>::backlog() const {
  return general_ ? general_->backlog() : Backlog::kNone;
}

template <class Letter>
void QueuedRun<Letter>::ring_timer() {
  ++world_.counters.dispatches;
  world_.now = world_.timers.next_time();
  const Timers::Timer timer = world_.timers.pop();
  if (world_.faults.is_down(timer.agent)) return world_.timers.suspend(timer);
  ++world_.counters.timers;
  this->handle_timer(timer, nullptr);
}

template <class Letter>
void QueuedRun<Letter>::apply_fault() {
  ++world_.counters.dispatches;
  const std::optional<Fault> fault = world_.apply_fault();
  if (!fault || fault->subject != Fault::Subject::kAgent || fault->down) return;
  world_.network.reset_on_repair ? this->reset(fault->index)
                                 : world_.timers.resume(fault->index, world_.now);
}

template <class Letter>
Letter& QueuedRun<Letter>::draft(AgentIndex sender, ArcIndex arc, std::uint64_t bits) {
  Draft<Letter>& held = general_->draft(sender, world_.counters.updates);
  held.bits = bits;
  held.arc = arc;
  return held.letter;
}

template <class Letter>
void QueuedRun<Letter>::use_general_loop(TraceSink* trace) {
  general_ = GeneralLoop<Letter>::make(world_, queue_, *this, trace);
}

template class QueuedRun<Envelope<1>>;
template class QueuedRun<Envelope<2>>;
template class QueuedRun<Envelope<3>>;

}  // namespace gossipsim
