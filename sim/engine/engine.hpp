#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/problems/problem.hpp"
#include "sim/engine/agent.hpp"
#include "sim/engine/channel.hpp"
#include "sim/engine/faults.hpp"
#include "sim/engine/message_queue.hpp"
#include "sim/engine/process.hpp"
#include "sim/engine/trace.hpp"
#include "sim/engine/wakeups.hpp"

namespace gossipsim {

/// Runs one protocol on one network. At one instant, failures and repairs come first, then all
/// wake-ups, then deliveries in the order sent.
template <Protocol P, class SpaceType>
class Engine final : public Process {
 public:
  using Space = SpaceType;
  using State = typename P::State;
  using Link = typename P::Link;
  using Header = typename P::Header;
  static constexpr std::size_t kVectors = P::kVectors;

  /// The graph, network, problem and trace must outlive the engine. `trace` may be null.
  Engine(P protocol, const Graph& graph, const Network& network, const Problem& problem,
         const Streams& streams, TraceSink* trace)
      : channel_(graph, network, streams),
        protocol_(std::move(protocol)),
        graph_(graph),
        space_(problem),
        wakeups_(graph, network, streams, P::kChoosesNeighbor),
        faults_(graph, network, streams),
        rng_(streams.open(Purpose::kAlgorithm)),
        trace_(trace),
        reset_on_repair_(network.reset_on_repair),
        prefetching_(graph.arcs() > kArcsThatFitInCache) {
    [[maybe_unused]] const auto scope = space_.enter();
    states_.resize(graph.agents());
    links_.resize(graph.arcs());
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) start(agent);
  }

  Pause advance(const Limits& limits) override {
    [[maybe_unused]] const auto scope = space_.enter();
    const double end = std::min(limits.time, kLastTime);
    while (counters_.updates < limits.updates && counters_.messages < limits.messages &&
           counters_.steps < limits.steps) {
      const double scheduled = std::min(faults_.next_time(), wakeups_.next_time());
      const double arrival = queue_.earliest(std::min(scheduled, limits.time));
      if (std::min(arrival, scheduled) > end) [[unlikely]] {
        if (limits.time == kInfinity) return Pause::kIdle;
        now_ = std::max(now_, limits.time);
        return Pause::kTime;
      }
      ++counters_.steps;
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

  double now() const override { return now_; }

  bool is_idle() const override {
    return queue_.size() == 0 && std::min(faults_.next_time(), wakeups_.next_time()) == kInfinity;
  }

  Counters counters() const override {
    Counters counters = counters_;
    counters.in_flight = queue_.size();
    return counters;
  }

  std::size_t estimates() const override { return states_.size(); }

  void copy_estimates(AgentIndex first, std::span<double> out) override {
    [[maybe_unused]] const auto scope = space_.enter();
    for (std::size_t at = 0; at < out.size(); at += space_.dimension()) {
      space_.copy(protocol_.estimate(states_[first++]), &out[at]);
    }
  }

  std::size_t message_bytes() const override {
    return sizeof(Message) + kVectors * space_.payload_bytes();
  }

  /// For checkers of invariants, which live outside the protocol.
  const std::vector<State>& states() const { return states_; }
  const std::vector<Link>& links() const { return links_; }

 private:
  friend Agent<Engine>;
  using Payloads = std::array<typename Space::Payload, kVectors>;
  using Event = TraceEvent::Kind;

  static constexpr double kLastTime = std::numeric_limits<double>::max();
  static constexpr std::size_t kArcsThatFitInCache = 1 << 15;
  static constexpr std::size_t kLookAhead = 8;

  struct Message {
    double time;
    std::uint64_t id;
    Payloads payloads;
    ArcIndex arc;  // The receiver's, back toward the sender.
    AgentIndex receiver;
    [[no_unique_address]] Header header;
    bool lost;
  };

  void start(AgentIndex agent) {
    const Agent<Engine> self(*this, agent, kNoArc);
    if constexpr (requires { protocol_.on_start(self); }) protocol_.on_start(self);
  }

  void wake(const Wakeup& wakeup) {
    now_ = wakeup.time;
    if (prefetching_) prefetch_for_wakeup();
    if (faults_.is_down(wakeup.agent)) return;
    ++counters_.wakeups;
    if (trace_ != nullptr) [[unlikely]]
      trace_->record({now_, Event::kWake, wakeup.agent});
    const Agent<Engine> self(*this, wakeup.agent, wakeup.arc);
    protocol_.on_wake(self);
  }

  void send(ArcIndex arc, const Header& header, const Payloads& payloads) {
    const Channel::Fate fate = channel_.transmit(arc, now_);
    const std::uint64_t id = ++counters_.messages;
    if (trace_ != nullptr) [[unlikely]]
      trace_arc(Event::kSend, arc, id);
    queue_.push({std::min(fate.arrival, kLastTime), id, payloads, graph_.reverse(arc),
                 graph_.target(arc), header, fate.lost},
                now_);
  }

  void deliver(const Message& message) {
    now_ = message.time;
    if (prefetching_) prefetch_for_delivery();
    const bool lost =
        message.lost || (faults_.possible() && (faults_.is_down(message.receiver) ||
                                                faults_.has_cut(message.arc, message.id)));
    if (trace_ != nullptr) [[unlikely]] {
      trace_arc(lost ? Event::kLose : Event::kDeliver, message.arc, message.id);
    }
    if (lost) {
      ++counters_.lost;
    } else {
      ++counters_.delivered;
      const Agent<Engine> self(*this, message.receiver, kNoArc);
      const Received<Header, Space> received(message.arc - graph_.first_arc(message.receiver),
                                             message.id, message.header, space_,
                                             message.payloads.data());
      protocol_.on_message(self, received);
    }
    for (const auto& payload : message.payloads) Space::release(payload);
  }

  void apply_fault() {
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
    if (reset_on_repair_ && !fault->down) reset(fault->index);
  }

  void reset(AgentIndex agent) {
    states_[agent] = State();
    std::fill_n(links_.begin() + graph_.first_arc(agent), graph_.degree(agent), Link());
    start(agent);
  }

  void trace_arc(Event kind, ArcIndex arc, std::uint64_t message) {
    trace_->record({now_, kind, graph_.source(arc), graph_.target(arc), message});
  }

  void prefetch(AgentIndex agent, ArcIndex arc) const {
    __builtin_prefetch(&states_[agent]);
    __builtin_prefetch(links_.data() + arc);
    space_.prefetch(agent);
    graph_.prefetch_arc(arc);
  }

  void prefetch_for_wakeup() const {
    const Wakeup& soon = wakeups_.ahead(kLookAhead);
    prefetch(soon.agent, soon.arc != kNoArc ? soon.arc : graph_.first_arc(soon.agent));
    graph_.prefetch_agent(wakeups_.ahead(2 * kLookAhead).agent);
  }

  void prefetch_for_delivery() const {
    if (const Message* soon = queue_.ahead(kLookAhead)) {
      prefetch(soon->receiver, soon->arc);
      graph_.prefetch_agent(soon->receiver);
      faults_.prefetch(soon->arc);
    }
  }

  Channel channel_;
  const P protocol_;
  const Graph& graph_;
  Space space_;  // Before the states, whose vectors it holds.
  std::vector<State> states_;
  std::vector<Link> links_;
  Wakeups wakeups_;
  Faults faults_;
  MessageQueue<Message> queue_;
  Rng rng_;
  TraceSink* trace_;
  Counters counters_;
  double now_ = 0;
  bool reset_on_repair_;
  bool prefetching_;
};

}  // namespace gossipsim
