#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/problems/problem.hpp"
#include "core/support/memory.hpp"
#include "sim/engine/agent_view.hpp"
#include "sim/engine/general_loop.hpp"
#include "sim/engine/layout.hpp"
#include "sim/engine/message_queue.hpp"
#include "sim/engine/process.hpp"
#include "sim/engine/trace.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

template <class P>
inline constexpr bool kTakesNewestOnly = requires {
  requires P::kNewestOnly;
};

template <class P>
inline constexpr bool kHasFastLoop = !requires {
  requires P::kGeneralLoopOnly;
};

template <class P>
constexpr std::size_t numbers_in([[maybe_unused]] const typename P::Header& header) {
  if constexpr (requires { P::numbers_in(header); }) return P::numbers_in(header);
  return 0;
}

template <class Link>
struct StampedLink : Link {
  Newest newest;
};

template <class P>
using LinkRecordOf = LinkRecord<
    std::conditional_t<kTakesNewestOnly<P>, StampedLink<typename P::Link>, typename P::Link>>;

template <class P>
using LetterOf = Envelope<P::kVectors, kWordsFor<typename P::Header>>;

/// Runs one protocol on one network, by its own fast loop or else by a GeneralLoop. At one instant,
/// failures and repairs come first, then all wake-ups, then deliveries in the order sent, then
/// timers.
template <StateMachine P, class SpaceType>
class Engine final : public Process, private Handlers<LetterOf<P>> {
 public:
  using Space = SpaceType;
  using State = typename P::State;
  using Link = typename P::Link;
  using Header = typename P::Header;
  using Record = AgentRecord<State, typename Space::Cost>;
  using StoredLink = LinkRecordOf<P>;
  static constexpr std::size_t kVectors = P::kVectors;

  /// The graph, network, problem, parts and trace must outlive the engine. `trace` may be null.
  Engine(P protocol, const Graph& graph, const Network& network, const Problem& problem,
         const Parts& parts, const Streams& streams, TraceSink* trace)
      : world_(graph, network, problem, parts, streams, P::kChoosesNeighbor),
        protocol_(std::move(protocol)),
        space_(problem, world_),
        weights_(parts.weights),
        rng_(streams.open(Purpose::kAlgorithm)),
        prefetching_(graph.arcs() * problem.dimension() > kEntriesThatFitInCache) {
    [[maybe_unused]] const auto scope = space_.enter();
    if (!kHasFastLoop<P> || trace != nullptr || network.is_timed() || world_.open_links)
      use_general_loop(trace);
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
      if (general_) general_->has_started(agent);
    }
  }

  Pause advance(const Limits& limits) override {
    [[maybe_unused]] const auto scope = space_.enter();
    if (!general_ && limits.bounds_bits_or_passes()) use_general_loop(nullptr);
    if constexpr (kHasFastLoop<P>) {
      if (!general_) return run(limits);
    }
    return general_->advance(limits);
  }

  double now() const override { return world_.now; }

  bool is_idle() const override {
    return queue_.size() == 0 && (!general_ || general_->is_idle()) &&
           std::min(world_.next_scheduled(), world_.timers.next_time()) == kInfinity;
  }

  Counters counters() const override {
    Counters counters = world_.counters;
    counters.in_flight = queue_.size();
    counters.unsolved_steps = space_.unsolved_steps();
    counters.passes = world_.passes_of(space_.rows_touched());
    if (general_) general_->amend(counters);
    return counters;
  }

  double landing_time() const override {
    return std::max({world_.now, world_.last_arrival, general_ ? general_->last_finish() : 0});
  }

  Backlog backlog() const override { return general_ ? general_->backlog() : Backlog::kNone; }

  bool has_used(Service service) const override { return used_[static_cast<int>(service)]; }

  std::size_t estimates() const override { return states_.size(); }

  void copy_estimates(AgentIndex first, std::span<double> out) override {
    [[maybe_unused]] const auto scope = space_.enter();
    AgentIndex agent = first;
    for (std::size_t at = 0; at < out.size(); at += space_.dimension())
      copy_estimate(agent++, &out[at]);
    if (general_) general_->hide_unfinished(first, out);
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
  using Letter = LetterOf<P>;

  static constexpr std::size_t kEntriesThatFitInCache = 1 << 14;
  static constexpr std::size_t kLookAhead =
      Space::kIsScalar ? 8 : 1;  // Events on vectors are long.

  // A protocol without timers pays nothing for them.
  static constexpr bool has_timers() {
    return requires(const P protocol, const AgentView<Engine> self) { protocol.on_timer(self, 0); };
  }

  // With short vectors, calls would cost as much as the handlers do.
  [[gnu::flatten, gnu::noinline]] Pause run(const Limits limits) {
    const double end = std::min(limits.time, kLastTime);
    while (world_.is_within(limits)) {
      const double scheduled = world_.next_scheduled();
      if constexpr (has_timers()) {
        const double due = world_.timers.next_time();
        if (due < scheduled && due <= end && due < queue_.earliest(due)) {
          ring_timer();
          continue;
        }
      }
      const double arrival = queue_.earliest(std::min(scheduled, limits.time));
      if (std::min(arrival, scheduled) > end) [[unlikely]]
        return world_.pause_at(limits.time);
      ++world_.counters.dispatches;
      if (arrival < scheduled) {
        deliver(queue_.pop());
      } else if (scheduled < world_.faults.next_time()) {
        wake(world_.wakeups.pop());
      } else {
        apply_fault();
      }
    }
    return Pause::kCount;
  }

  void wake(const Wakeup& wakeup) {
    world_.now = wakeup.time;
    if (world_.faults.is_down(wakeup.agent)) return;
    ++world_.counters.wakeups;
    handle_wakeup(wakeup, nullptr);
  }

  void deliver(const Letter& letter) {
    world_.now = letter.time;
    if (world_.loses(letter)) [[unlikely]] {
      ++world_.counters.lost;
      if (prefetching_) prefetch_for_delivery();
      discard(letter);
    } else {
      ++world_.counters.delivered;
      handle_message(letter, nullptr);
    }
  }

  void ring_timer() {
    ++world_.counters.dispatches;
    world_.now = world_.timers.next_time();
    const Timers::Timer timer = world_.timers.pop();
    if (world_.faults.is_down(timer.agent)) return world_.timers.suspend(timer);
    ++world_.counters.timers;
    handle_timer(timer, nullptr);
  }

  [[gnu::noinline]] void apply_fault() {
    const std::optional<Fault> fault = world_.apply_fault();
    if (!fault || fault->subject != Fault::Subject::kAgent || fault->down) return;
    world_.network.reset_on_repair ? reset(fault->index)
                                   : world_.timers.resume(fault->index, world_.now);
  }

  void use_general_loop(TraceSink* trace) {
    general_ = GeneralLoop<Letter>::make(world_, queue_, *this, trace);
  }

  void start(AgentIndex agent) {
    const AgentView<Engine> self(*this, agent, kNoArc);
    if constexpr (requires { protocol_.on_start(self); }) protocol_.on_start(self);
  }

  void copy_estimate(AgentIndex agent, double* out) const {
    if constexpr (requires { protocol_.estimate(states_[agent], world_.now); }) {
      space_.copy(protocol_.estimate(states_[agent], world_.now), out);
    } else {
      space_.copy(protocol_.estimate(states_[agent]), out);
    }
  }

  std::uint64_t handle_wakeup(const Wakeup& wakeup, double* estimate) override {
    if (prefetching_) prefetch_for_wakeup();
    if (estimate != nullptr) copy_estimate(wakeup.agent, estimate);
    const AgentView<Engine> self(*this, wakeup.agent, wakeup.arc);
    protocol_.on_wake(self);
    return rows_touched();
  }

  std::uint64_t handle_message(const Letter& letter, double* estimate) override {
    if (prefetching_) prefetch_for_delivery();
    const AgentIndex receiver = letter.receiver();
    if (estimate != nullptr) copy_estimate(receiver, estimate);
    Payloads payloads = payloads_of(letter);
    if constexpr (!Space::kIsScalar) {
      if (space_.is_noisy()) [[unlikely]] {
        for (auto& payload : payloads)
          Space::release(std::exchange(payload, space_.disturbed(payload)));
      }
    }
    const AgentView<Engine> self(*this, receiver, kNoArc);
    const Received<Header, Space> received(letter.arc - states_[receiver].first_arc,
                                           letter.number(), letter.template header<Header>(),
                                           space_, payloads.data());
    if (is_fresh(letter)) protocol_.on_message(self, received);
    for (const auto& payload : payloads) Space::release(payload);
    return rows_touched();
  }

  std::uint64_t handle_timer([[maybe_unused]] const Timers::Timer& timer,
                             [[maybe_unused]] double* estimate) override {
    if constexpr (has_timers()) {
      if (estimate != nullptr) copy_estimate(timer.agent, estimate);
      const AgentView<Engine> self(*this, timer.agent, kNoArc);
      protocol_.on_timer(self, timer.tag);
    }
    return rows_touched();
  }

  void reset(AgentIndex agent) override {
    static_cast<State&>(states_[agent]) = State();
    for (StoredLink& link : AgentView<Engine>(*this, agent, kNoArc).links()) link.forget();
    world_.timers.cancel_all(agent);
    space_.forget(agent);
    start(agent);
  }

  void discard(const Letter& letter) override {
    for (const auto& payload : payloads_of(letter)) Space::release(payload);
  }

  bool are_alike(const Letter& one, const Letter& other) const override {
    if constexpr (requires(Header header) { P::kind_of(header); }) {
      return P::kind_of(one.template header<Header>()) ==
             P::kind_of(other.template header<Header>());
    }
    return one.small_header() == other.small_header();
  }

  Urge urge_of(AgentIndex agent) override {
    const AgentView<Engine> self(*this, agent, kNoArc);
    if constexpr (requires { protocol_.urge(self); }) return protocol_.urge(self);
    return {};
  }

  void describe(const Letter& letter, double departure, TraceSink& sink) const override {
    const typename Space::Payload payload = payloads_of(letter)[0];
    std::vector<double> values(Space::is_absent(payload) ? 0 : space_.dimension());
    if (!values.empty()) space_.copy(space_.view(payload), values.data());
    std::string noun = "message";
    if constexpr (requires(Header header) { protocol_.describe(header); })
      noun = protocol_.describe(letter.template header<Header>());
    sink.record_contents(departure, letter.time, noun, values);
  }

  std::uint64_t rows_touched() const override { return space_.rows_touched(); }

  double mixing_divisor(const Record& agent, const StoredLink& link) const {
    return weights_.divisor(agent.degree, world_.graph.degree(link.receiver));
  }

  static Payloads payloads_of(const Letter& letter) {
    Payloads payloads;
    for (std::size_t i = 0; i < kVectors; ++i)
      payloads[i] = std::bit_cast<typename Space::Payload>(letter.words[i]);
    return payloads;
  }

  bool is_fresh([[maybe_unused]] const Letter& letter) {
    if constexpr (kTakesNewestOnly<P>) return links_[letter.arc].newest.admits(letter.number());
    return true;
  }

  void set_timer(AgentIndex agent, int tag, double delay) {
    static_assert(has_timers(), "a protocol that sets a timer needs on_timer");
    world_.timers.set({agent, tag}, world_.after(world_.now, delay));
  }

  void send(AgentIndex sender, ArcIndex arc, const Header& header, const Payloads& payloads,
            std::size_t vectors) {
    const std::uint64_t bits = message_bits(numbers_in<P>(header)) + vectors * space_.vector_bits();
    const auto write = [&](Letter& letter) {
      letter.address(links_[arc].receiver, links_[arc].reverse_arc, header);
      for (std::size_t i = 0; i < kVectors; ++i)
        letter.words[i] = std::bit_cast<std::uint64_t>(payloads[i]);
    };
    if (general_) [[unlikely]] {
      Draft<Letter>& draft = general_->draft(sender);
      draft.bits = bits;
      draft.arc = arc;
      return write(draft.letter);
    }
    const Channel::Fate fate = world_.dispatch(arc, world_.now, bits);
    queue_.emplace(fate.arrival, world_.now, [&](Letter& letter) {
      write(letter);
      letter.stamp(fate.arrival, world_.counters.messages, fate.lost);
    });
  }

  // These two are forced inline, because GCC drops calls to a function that only prefetches.
  [[gnu::always_inline]] void prefetch_for_wakeup() const {
    __builtin_prefetch(&states_[world_.wakeups.ahead(2 * kLookAhead).agent]);
    const Wakeup& soon = world_.wakeups.ahead(kLookAhead);
    if constexpr (P::kChoosesNeighbor) {
      __builtin_prefetch(links_.data() + soon.arc);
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
      world_.faults.prefetch(soon->arc);
    }
  }

  World world_;
  const P protocol_;
  Space space_;  // Before the states, whose vectors it holds.
  MixingWeights weights_;
  std::vector<Record> states_;
  std::vector<StoredLink> links_;
  MessageQueue<Letter> queue_;
  std::unique_ptr<GeneralLoop<Letter>> general_;
  Rng rng_;
  bool prefetching_;
  std::size_t most_vectors_ = kVectors;
  std::bitset<8> used_;  // By Service.
};

}  // namespace gossipsim
