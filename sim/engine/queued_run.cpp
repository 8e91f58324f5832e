#include "sim/engine/queued_run.hpp"

namespace gossipsim {

template <class Letter>
QueuedRun<Letter>::QueuedRun(const RunInput& input, bool chooses_neighbors)
    : NetworkRun(input, chooses_neighbors) {}

template <class Letter>
QueuedRun<Letter>::~QueuedRun() = default;

template <class Letter>
void QueuedRun<Letter>::begin(const RunInput& input) {
  is_fast_ = input.trace == nullptr && supported::kFastLoop.covers(input.features);
  if (!is_fast_) make_general_loop(input.trace);
  for (AgentIndex agent = 0; agent < world_.graph.agents(); ++agent) {
    start(agent);
    if (general_) general_->has_started(agent);
  }
}

template <class Letter>
Pause QueuedRun<Letter>::run(const Limits& limits) {
  if (is_fast_ && !limits.bounds_bits_or_passes()) return run_fast(limits);
  is_fast_ = false;
  if (!general_) make_general_loop(nullptr);
  return general_->advance(limits);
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
  if (!is_fast_) general_->amend(counters);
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
GeneralLoop<Letter>& QueuedRun<Letter>::rare_event() {
  ++world_.counters.dispatches;
  if (!general_) make_general_loop(nullptr);
  return *general_;
}

template <class Letter>
Letter& QueuedRun<Letter>::draft(AgentIndex sender, ArcIndex arc, std::uint64_t bits) {
  Draft<Letter>& held = general_->draft(sender, world_.counters.updates);
  held.bits = bits;
  held.arc = arc;
  return held.letter;
}

template <class Letter>
void QueuedRun<Letter>::make_general_loop(TraceSink* trace) {
  general_ = GeneralLoop<Letter>::make(world_, queue_, *this, trace);
}

template class QueuedRun<Envelope<1>>;
template class QueuedRun<Envelope<2>>;
template class QueuedRun<Envelope<3>>;

}  // namespace gossipsim
