#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "sim/engine/agent_view.hpp"
#include "sim/engine/layout.hpp"
#include "sim/engine/queued_run.hpp"

namespace gossipsim {

template <class P>
constexpr std::size_t numbers_in([[maybe_unused]] const typename P::Header& header) {
  if constexpr (P::kTraits.hooks.numbers_in) return P::numbers_in(header);
  return 0;
}

template <class Link>
struct StampedLink : Link {
  Newest newest;
};

template <class P>
using LinkRecordOf =
    LinkRecord<std::conditional_t<P::kTraits.takes_newest_only, StampedLink<typename P::Link>,
                                  typename P::Link>>;

template <class P>
using LetterOf = Envelope<P::kTraits.vectors + kWordsFor<typename P::Header>>;

/// Runs one protocol on one network: it keeps the agents, and calls their handlers.
template <class P, class SpaceType>
class Engine final : public QueuedRun<LetterOf<P>> {
 public:
  using Space = SpaceType;
  using State = typename P::State;
  using Link = typename P::Link;
  using Header = typename P::Header;
  using Record = AgentRecord<State, typename Space::Cost>;
  using StoredLink = LinkRecordOf<P>;
  static constexpr std::size_t kVectors = P::kTraits.vectors;

  [[gnu::cold]] Engine(P protocol, const RunInput& input)
      : Base(input, P::kTraits.chooses_neighbor),
        protocol_(std::move(protocol)),
        space_(input.problem, world_),
        weights_(input.options.weights),
        states_(array_in<Record>(space_, input.graph.agents())),
        links_(array_in<StoredLink>(space_, input.graph.arcs())),
        wakeups_prefetched_(
            input.graph.arcs() * world_.dimension > kEntriesThatFitInCache ? 1 : kUnlimited) {
    static_assert(kHooks == hooks_found<P, AgentView<Engine>>(),
                  "kTraits.hooks must name exactly the hooks that a protocol has");
    static_assert(std::is_trivially_copyable_v<Header>);
    [[maybe_unused]] const auto scope = space_.enter();
    const Graph& graph = input.graph;
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
      links_[arc].receiver = graph.target(arc);
      links_[arc].reverse_arc = graph.reverse(arc);
    }
    this->begin(input);
  }

  Pause advance(const Limits& limits) override {
    [[maybe_unused]] const auto scope = space_.enter();
    return this->run(limits);
  }

  Counters counters() const override { return this->counters_with(space_.unsolved_steps()); }

  void copy_estimates([[maybe_unused]] AgentIndex first, std::span<double> out) override {
    [[maybe_unused]] const auto scope = space_.enter();
    const std::size_t dimension = space_.dimension();
    if constexpr (kHooks.server) {
      for (std::size_t at = 0; at < out.size(); at += dimension) {
        copy_estimate(protocol_.server(), &out[at]);
        if (general_) general_->hide_unfinished(protocol_.server(), out.subspan(at, dimension));
      }
    } else {
      AgentIndex agent = first;
      for (std::size_t at = 0; at < out.size(); at += dimension) copy_estimate(agent++, &out[at]);
      if (general_) general_->hide_unfinished(first, out);
    }
  }

  bool has_server() const override { return kHooks.server; }

  UserObject user_object([[maybe_unused]] AgentIndex agent) const override {
    if constexpr (requires { states_[agent].machine; }) return states_[agent].machine.get();
    if constexpr (requires { states_[agent].method.machine; })
      return states_[agent].method.machine.get();
    return {};
  }

  std::size_t message_bytes() const override {
    return sizeof(Letter) + std::max(kVectors, world_.most_vectors) * space_.payload_bytes();
  }

  /// For checkers of invariants, which live outside the protocol.
  const LargeArray<Record>& states() const { return states_; }
  const LargeArray<StoredLink>& links() const { return links_; }

 private:
  using Base = QueuedRun<LetterOf<P>>;
  friend Base;
  friend AgentView<Engine>;
  using Base::general_, Base::is_fast_, Base::queue_, Base::world_;
  using Payloads = std::array<typename Space::Payload, kVectors>;
  using Letter = LetterOf<P>;

  static constexpr Hooks kHooks = P::kTraits.hooks;
  static constexpr std::size_t kEntriesThatFitInCache = 1 << 14;
  // Several at once, so that their address translations overlap. Events on vectors are long anyway.
  static constexpr std::size_t kPrefetchedAtOnce = Space::kIsScalar ? 4 : 1;
  static constexpr std::size_t kLookAhead = Space::kIsScalar ? 16 : 2;

  // On plain doubles, calls would cost as much as the handlers do.
  [[gnu::flatten]] Pause run_fast(const Limits& limits) override {
    if constexpr (Space::kIsScalar) {
      return this->template fast_loop<kHooks.on_timer>(*this, limits);
    } else {
      return Base::run_fast(limits);
    }
  }

  [[gnu::noinline]] void start(AgentIndex agent) override {
    place_agent(states_[agent], agent, world_.graph, space_);
    const AgentView<Engine> self(*this, agent, kNoArc);
    protocol_.on_start(self);
  }

  void copy_estimate(AgentIndex agent, double* out) const {
    if constexpr (requires { protocol_.estimate(states_[agent], world_.now); }) {
      space_.copy(protocol_.estimate(states_[agent], world_.now), out);
    } else {
      space_.copy(protocol_.estimate(states_[agent]), out);
    }
  }

  std::uint64_t handle_wakeup(const Wakeup& wakeup, double* estimate) override {
    if (--wakeups_prefetched_ == 0) prefetch_wakeups();
    if (estimate != nullptr) copy_estimate(wakeup.agent, estimate);
    const AgentView<Engine> self(*this, wakeup.agent, wakeup.arc);
    protocol_.on_wake(self);
    return rows_touched();
  }

  std::uint64_t handle_message(const Letter& letter, double* estimate) override {
    if (--deliveries_prefetched_ == 0) prefetch_deliveries();
    const AgentIndex receiver = letter.receiver();
    if (estimate != nullptr) copy_estimate(receiver, estimate);
    Payloads payloads = payloads_of(letter);
    if constexpr (!Space::kIsScalar) {
      if (space_.may_tamper()) [[unlikely]] {
        for (auto& payload : payloads) space_.tamper(payload, letter.arc);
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
    if constexpr (kHooks.on_timer) {
      if (estimate != nullptr) copy_estimate(timer.agent, estimate);
      const AgentView<Engine> self(*this, timer.agent, kNoArc);
      protocol_.on_timer(self, timer.tag);
    }
    return rows_touched();
  }

  // Plain doubles take none of the features that lead to these four.

  [[gnu::cold]] std::uint64_t handle_notice([[maybe_unused]] const Notice& notice,
                                            [[maybe_unused]] double* estimate) override {
    if constexpr (kHooks.on_neighbor && !Space::kIsScalar) {
      if (estimate != nullptr) copy_estimate(notice.agent, estimate);
      const AgentView<Engine> self(*this, notice.agent, kNoArc);
      protocol_.on_neighbor(self, notice.arc - self.arc(0), notice.has_joined);
    }
    return rows_touched();
  }

  [[gnu::cold]] void follow_costs() override {
    if constexpr (!Space::kIsScalar) space_.follow_costs();
  }

  [[gnu::cold]] void shift_value([[maybe_unused]] AgentIndex agent) override {
    if constexpr (kHooks.on_new_value && !Space::kIsScalar) {
      const AgentView<Engine> self(*this, agent, kNoArc);
      protocol_.on_new_value(self, space_.shift_of_center(agent));
    }
  }

  [[gnu::cold]] bool expose([[maybe_unused]] AgentIndex agent,
                            [[maybe_unused]] std::span<double> out) const override {
    if constexpr (kHooks.server) {
      if (agent == protocol_.server()) return std::ranges::fill(out, 0), false;
    }
    if constexpr (kHooks.exposed) {
      space_.copy(protocol_.exposed(states_[agent]), out.data());
    } else if constexpr (!Space::kIsScalar) {
      copy_estimate(agent, out.data());
    }
    return true;
  }

  [[gnu::cold]] void reset(AgentIndex agent) override {
    static_cast<State&>(states_[agent]) = State();
    for (StoredLink& link : AgentView<Engine>(*this, agent, kNoArc).links()) link.forget();
    world_.timers.cancel_all(agent);
    space_.forget(agent);
    start(agent);
  }

  void discard(const Letter& letter) override {
    if (--deliveries_prefetched_ == 0) prefetch_deliveries();
    for (const auto& payload : payloads_of(letter)) Space::release(payload);
  }

  bool are_alike(const Letter& one, const Letter& other) const override {
    if constexpr (kHooks.kind_of) {
      return P::kind_of(one.template header<Header>()) ==
             P::kind_of(other.template header<Header>());
    }
    return one.small_header() == other.small_header();
  }

  Readiness readiness_of(AgentIndex agent) override {
    [[maybe_unused]] const AgentView<Engine> self(*this, agent, kNoArc);
    if constexpr (kHooks.readiness) return protocol_.readiness(self);
    return {};
  }

  bool answers_while_busy() const override {
    if constexpr (kHooks.answers_while_busy) return protocol_.answers_while_busy();
    return false;
  }

  [[gnu::cold]] void describe(const Letter& letter, double departure,
                              TraceSink& sink) const override {
    const typename Space::Payload payload = payloads_of(letter)[0];
    std::vector<double> values(Space::is_absent(payload) ? 0 : space_.dimension());
    if (!values.empty()) space_.copy(space_.view(payload), values.data());
    sink.record_contents(departure, letter.time,
                         protocol_.describe(letter.template header<Header>()), values);
  }

  std::uint64_t rows_touched() const override { return space_.rows_touched(); }

  typename Space::Divisor mixing_divisor(const Record& agent, const StoredLink& link) const {
    return weights_.divisor(agent.degree, world_.graph.degree(link.receiver));
  }

  // In a browser, a pointer has only half the bits of a letter's word.
  using PayloadBits =
      std::conditional_t<std::is_pointer_v<typename Space::Payload>, std::uintptr_t, std::uint64_t>;

  static Payloads payloads_of(const Letter& letter) {
    Payloads payloads;
    for (std::size_t i = 0; i < kVectors; ++i)
      payloads[i] =
          std::bit_cast<typename Space::Payload>(static_cast<PayloadBits>(letter.words[i]));
    return payloads;
  }

  bool is_fresh([[maybe_unused]] const Letter& letter) {
    if constexpr (P::kTraits.takes_newest_only)
      return links_[letter.arc].newest.admits(letter.number());
    return true;
  }

  void set_timer(AgentIndex agent, int tag, double delay) {
    static_assert(kHooks.on_timer, "a protocol that sets a timer needs on_timer");
    world_.timers.set({agent, tag}, world_.after(world_.now, delay));
  }

  void send(AgentIndex sender, ArcIndex arc, const Header& header, const Payloads& payloads,
            std::size_t vectors) {
    const std::uint64_t bits = message_bits(numbers_in<P>(header)) + vectors * space_.vector_bits();
    Letter& letter = this->post(sender, arc, links_[arc].receiver, links_[arc].reverse_arc,
                                Letter::byte_of(header), bits);
    letter.write_larger(header);
    for (std::size_t i = 0; i < kVectors; ++i)
      letter.words[i] = std::bit_cast<PayloadBits>(payloads[i]);
  }

  // Each updates a member, or GCC would drop the calls of a function that only prefetches.
  [[gnu::noinline]] void prefetch_wakeups() {
    wakeups_prefetched_ = kPrefetchedAtOnce;
    for (std::size_t k = 0; k < kPrefetchedAtOnce; ++k) {
      const Wakeup& later = world_.wakeups.ahead(kLookAhead + k);
      __builtin_prefetch(&states_[later.agent]);
      if constexpr (P::kTraits.chooses_neighbor) {
        __builtin_prefetch(links_.data() + later.arc);
      } else {
        const Record& soon = states_[world_.wakeups.ahead(kLookAhead / 2 + k).agent];
        const auto* links = reinterpret_cast<const char*>(links_.data() + soon.first_arc);
        const std::size_t bytes = std::min(soon.degree * sizeof(StoredLink), 4 * kCacheLine);
        for (std::size_t offset = 0; offset < bytes; offset += kCacheLine)
          __builtin_prefetch(links + offset);
      }
    }
  }

  [[gnu::noinline]] void prefetch_deliveries() {
    deliveries_prefetched_ = kPrefetchedAtOnce;
    for (std::size_t k = 0; k < kPrefetchedAtOnce; ++k) {
      const Letter* later = queue_.ahead(kLookAhead + k);
      if (later == nullptr) return;
      __builtin_prefetch(&states_[later->receiver()]);
      __builtin_prefetch(&links_[later->arc]);
      world_.faults.prefetch(later->arc);
    }
  }

  const P protocol_;
  Space space_;  // Before the states, whose vectors it holds.
  MixingWeights weights_;
  LargeArray<Record> states_;
  LargeArray<StoredLink> links_;
  // Events until the next prefetch, which on a small network never comes.
  std::uint64_t wakeups_prefetched_;
  std::uint64_t deliveries_prefetched_ = wakeups_prefetched_;
};

}  // namespace gossipsim
