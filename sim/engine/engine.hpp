#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/problems/problem.hpp"
#include "core/support/memory.hpp"
#include "sim/engine/agent_view.hpp"
#include "sim/engine/channel.hpp"
#include "sim/engine/faults.hpp"
#include "sim/engine/layout.hpp"
#include "sim/engine/message_queue.hpp"
#include "sim/engine/process.hpp"
#include "sim/engine/timers.hpp"
#include "sim/engine/trace.hpp"
#include "sim/engine/wakeups.hpp"

namespace gossipsim {

template <class P>
inline constexpr bool kTakesNewestOnly = requires {
  requires P::kNewestOnly;
};

template <class Link>
struct StampedLink : Link {
  Newest newest;
};

template <class P>
using LinkRecordOf = LinkRecord<
    std::conditional_t<kTakesNewestOnly<P>, StampedLink<typename P::Link>, typename P::Link>>;

/// Runs one protocol on one network. At one instant, failures and repairs come first, then all
/// wake-ups, then deliveries in the order sent, then timers.
template <StateMachine P, class SpaceType>
class Engine final : public Process {
 public:
  using Space = SpaceType;
  using State = typename P::State;
  using Link = typename P::Link;
  using Header = typename P::Header;
  using Record = AgentRecord<State, typename Space::Cost>;
  using StoredLink = LinkRecordOf<P>;
  static constexpr std::size_t kVectors = P::kVectors;

  /// The graph, network, problem and trace must outlive the engine. `trace` may be null.
  Engine(P protocol, const Graph& graph, const Network& network, const Problem& problem,
         const Streams& streams, TraceSink* trace)
      : channel_(graph, network, streams),
        protocol_(std::move(protocol)),
        graph_(graph),
        network_(network),
        space_(problem),
        wakeups_(graph, network, streams, P::kChoosesNeighbor),
        faults_(graph, network, streams),
        rng_(streams.open(Purpose::kAlgorithm)),
        trace_(trace),
        prefetching_(graph.arcs() * problem.dimension() > kEntriesThatFitInCache) {
    [[maybe_unused]] const auto scope = space_.enter();
    resize_large(states_, graph.agents());
    resize_large(links_, graph.arcs());
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
      links_[arc].receiver = graph.target(arc);
      links_[arc].reverse_arc = graph.reverse(arc);
    }
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      states_[agent].cost = space_.cost_of(agent);
      states_[agent].first_arc = graph.first_arc(agent);
      states_[agent].degree = graph.degree(agent);
      start(agent);
    }
  }

  Pause advance(const Limits& limits) override {
    [[maybe_unused]] const auto scope = space_.enter();
    if constexpr (Space::kIsScalar)
      return run_inlined(limits);
    else
      return run(limits);
  }

  double now() const override { return now_; }

  bool is_idle() const override {
    return queue_.size() == 0 &&
           std::min({faults_.next_time(), wakeups_.next_time(), timers_.next_time()}) == kInfinity;
  }

  Counters counters() const override {
    Counters counters = counters_;
    counters.in_flight = queue_.size();
    counters.unsolved_steps = space_.unsolved_steps();
    return counters;
  }

  double landing_time() const override { return std::max(now_, last_arrival_); }

  std::size_t estimates() const override { return states_.size(); }

  void copy_estimates(AgentIndex first, std::span<double> out) override {
    [[maybe_unused]] const auto scope = space_.enter();
    for (std::size_t at = 0; at < out.size(); at += space_.dimension()) {
      space_.copy(protocol_.estimate(states_[first++]), &out[at]);
    }
  }

  std::size_t message_bytes() const override {
    return sizeof(Letter) + most_vectors_ * space_.payload_bytes();
  }

  /// For checkers of invariants, which live outside the protocol.
  const std::vector<Record>& states() const { return states_; }
  const std::vector<StoredLink>& links() const { return links_; }

 private:
  friend AgentView<Engine>;
  using Payloads = std::array<typename Space::Payload, kVectors>;
  using Event = TraceEvent::Kind;
  using Letter = Envelope<kVectors, kWordsFor<Header>>;

  static constexpr double kLastTime = std::numeric_limits<double>::max();
  static constexpr std::size_t kEntriesThatFitInCache = 1 << 14;
  static constexpr std::size_t kLookAhead =
      Space::kIsScalar ? 8 : 1;  // Events on vectors are long.

  // A protocol without timers pays nothing for them.
  static constexpr bool has_timers() {
    return requires(const P protocol, const AgentView<Engine> self) { protocol.on_timer(self, 0); };
  }

  // With scalars, calls would cost as much as the handlers do.
  [[gnu::flatten]] Pause run_inlined(const Limits& limits) { return run(limits); }

  Pause run(const Limits limits) {
    const double end = std::min(limits.time, kLastTime);
    while (counters_.updates < limits.updates && counters_.messages < limits.messages &&
           counters_.dispatches < limits.dispatches) {
      const double scheduled = std::min(faults_.next_time(), wakeups_.next_time());
      if constexpr (has_timers()) {
        const double due = timers_.next_time();
        if (due < scheduled && due <= end && due < queue_.earliest(due)) {
          ring_timer();
          continue;
        }
      }
      const double arrival = queue_.earliest(std::min(scheduled, limits.time));
      if (std::min(arrival, scheduled) > end) [[unlikely]] {
        if (limits.time == kInfinity) return Pause::kIdle;
        now_ = std::max(now_, limits.time);
        return Pause::kTime;
      }
      ++counters_.dispatches;
      if (arrival < scheduled) {
        deliver(queue_.pop());
      } else if (scheduled < faults_.next_time()) {
        wake(wakeups_.pop());
      } else {
        apply_fault();
      }
    }
    return Pause::kCount;
  }

  void start(AgentIndex agent) {
    const AgentView<Engine> self(*this, agent, kNoArc);
    if constexpr (requires { protocol_.on_start(self); }) protocol_.on_start(self);
  }

  void wake(const Wakeup& wakeup) {
    now_ = wakeup.time;
    if (prefetching_) prefetch_for_wakeup();
    if (faults_.is_down(wakeup.agent)) return;
    ++counters_.wakeups;
    if (trace_ != nullptr) [[unlikely]]
      trace_->record({now_, Event::kWake, wakeup.agent});
    const AgentView<Engine> self(*this, wakeup.agent, wakeup.arc);
    protocol_.on_wake(self);
  }

  void set_timer(AgentIndex agent, int tag, double delay) {
    static_assert(has_timers(), "a protocol that sets a timer needs on_timer");
    timers_.set({agent, tag}, std::clamp(network_.snap(now_ + delay), now_, kLastTime));
  }

  void ring_timer() {
    ++counters_.dispatches;
    now_ = timers_.next_time();
    const Timers::Timer timer = timers_.pop();
    if (faults_.is_down(timer.agent)) return timers_.suspend(timer);
    ++counters_.timers;
    if (trace_ != nullptr) trace_->record({now_, Event::kTimer, timer.agent});
    const AgentView<Engine> self(*this, timer.agent, kNoArc);
    protocol_.on_timer(self, timer.tag);
  }

  bool is_fresh([[maybe_unused]] const Letter& letter) {
    if constexpr (kTakesNewestOnly<P>) return links_[letter.arc].newest.admits(letter.number());
    return true;
  }

  void send(ArcIndex arc, const Header& header, const Payloads& payloads) {
    const Channel::Fate fate = channel_.transmit(arc, now_);
    const double arrival = std::min(fate.arrival, kLastTime);
    last_arrival_ = std::max(last_arrival_, fate.lost ? 0 : arrival);
    const std::uint64_t number = ++counters_.messages;
    if (trace_ != nullptr) [[unlikely]]
      trace_send(arc, arrival, header, payloads[0]);
    queue_.emplace(arrival, now_, [&](Letter& letter) {
      letter.time = arrival;
      letter.label(number, header);
      letter.arc = links_[arc].reverse_arc;
      letter.receiver_and_loss = links_[arc].receiver << 1 | static_cast<std::uint32_t>(fate.lost);
      for (std::size_t i = 0; i < kVectors; ++i)
        letter.words[i] = std::bit_cast<std::uint64_t>(payloads[i]);
    });
  }

  void deliver(const Letter& letter) {
    now_ = letter.time;
    if (prefetching_) prefetch_for_delivery();
    const AgentIndex receiver = letter.receiver();
    const bool lost = letter.is_dropped() ||
                      (faults_.possible() &&
                       (faults_.is_down(receiver) || faults_.has_cut(letter.arc, letter.number())));
    if (trace_ != nullptr) [[unlikely]]
      trace_arc(lost ? Event::kLose : Event::kDeliver, letter.arc, letter.number());
    Payloads payloads;
    for (std::size_t i = 0; i < kVectors; ++i)
      payloads[i] = std::bit_cast<typename Space::Payload>(letter.words[i]);
    if (lost) [[unlikely]] {
      ++counters_.lost;
    } else {
      ++counters_.delivered;
      const AgentView<Engine> self(*this, receiver, kNoArc);
      const Received<Header, Space> received(letter.arc - states_[receiver].first_arc,
                                             letter.number(), letter.template header<Header>(),
                                             space_, payloads.data());
      if (is_fresh(letter)) protocol_.on_message(self, received);
    }
    for (const auto& payload : payloads) Space::release(payload);
  }

  [[gnu::noinline]] void apply_fault() {
    now_ = faults_.next_time();
    const std::optional<Fault> fault = faults_.pop(counters_.messages + 1);
    if (!fault) return;
    ++counters_.faults;
    if (fault->subject == Fault::Subject::kLink) {
      if (trace_ != nullptr)
        trace_arc(fault->down ? Event::kLinkDown : Event::kLinkUp, fault->index, 0);
      return;
    }
    if (trace_ != nullptr) {
      trace_->record({now_, fault->down ? Event::kAgentDown : Event::kAgentUp, fault->index});
    }
    if (fault->down) return;
    network_.reset_on_repair ? reset(fault->index) : timers_.resume(fault->index, now_);
  }

  void reset(AgentIndex agent) {
    static_cast<State&>(states_[agent]) = State();
    for (StoredLink& link : AgentView<Engine>(*this, agent, kNoArc).links()) link.forget();
    timers_.cancel_all(agent);
    start(agent);
  }

  [[gnu::noinline]] void trace_send(ArcIndex arc, double arrival, Header header,
                                    typename Space::Payload payload) {
    trace_arc(Event::kSend, arc, counters_.messages);
    if (!trace_->wants_contents()) return;
    std::vector<double> values(Space::is_absent(payload) ? 0 : space_.dimension());
    if (!values.empty()) space_.copy(space_.view(payload), values.data());
    if constexpr (requires { protocol_.describe(header); }) {
      trace_->record_contents(arrival, protocol_.describe(header), values);
    } else {
      trace_->record_contents(arrival, "message", values);
    }
  }

  [[gnu::noinline]] void trace_arc(Event kind, ArcIndex arc, std::uint64_t message) {
    trace_->record({now_, kind, graph_.source(arc), graph_.target(arc), message});
  }

  // These two are forced inline, because GCC drops calls to a function that only prefetches.
  [[gnu::always_inline]] void prefetch_for_wakeup() const {
    __builtin_prefetch(&states_[wakeups_.ahead(2 * kLookAhead).agent]);
    const Wakeup& soon = wakeups_.ahead(kLookAhead);
    if constexpr (P::kChoosesNeighbor) {
      __builtin_prefetch(&links_[soon.arc]);
    } else {
      const Record& agent = states_[soon.agent];
      const auto* links = reinterpret_cast<const char*>(links_.data() + agent.first_arc);
      const std::size_t bytes = std::min(agent.degree * sizeof(links_[0]), 4 * kCacheLine);
      for (std::size_t offset = 0; offset < bytes; offset += kCacheLine)
        __builtin_prefetch(links + offset);
    }
  }

  [[gnu::always_inline]] void prefetch_for_delivery() const {
    if (const Letter* soon = queue_.ahead(2 * kLookAhead)) {
      __builtin_prefetch(&states_[soon->receiver()]);
      __builtin_prefetch(&links_[soon->arc]);
      faults_.prefetch(soon->arc);
    }
  }

  Channel channel_;
  const P protocol_;
  const Graph& graph_;
  const Network& network_;
  Space space_;  // Before the states, whose vectors it holds.
  std::vector<Record> states_;
  std::vector<StoredLink> links_;
  Wakeups wakeups_;
  Faults faults_;
  MessageQueue<Letter> queue_;
  Rng rng_;
  TraceSink* trace_;
  Counters counters_;
  double now_ = 0;
  double last_arrival_ = 0;
  bool prefetching_;
  Timers timers_;
  std::size_t most_vectors_ = kVectors;
};

}  // namespace gossipsim
