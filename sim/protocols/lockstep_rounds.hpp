#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "sim/engine/lockstep.hpp"
#include "sim/protocols/neighbor_rounds.hpp"

namespace gossipsim {

/// Runs a method of NeighborRounds in Lockstep. A receiver reads a message where its sender has
/// left it, and only in the round after it was sent.
template <class Method, class SpaceType>
class LockstepRounds final : public Lockstep {
 public:
  using Space = SpaceType;
  using Vec = typename Space::Vec;
  using Exchange = NeighborExchange<Method, Vec>;
  using State = typename Method::State;
  using Record = AgentFields<State, typename Space::Cost>;
  using Header = typename Exchange::Header;
  struct Link {
    [[no_unique_address]] typename LinkOfMethod<Method>::Type method;
    AgentIndex receiver;
    typename Space::Divisor mixing_divisor;
  };
  using StoredLink = Link;

  /// All but the method must outlive it.
  LockstepRounds(const Method& method, const Graph& graph, const Network& network,
                 const Problem& problem, const Parts& parts, const Streams& streams)
      : Lockstep(graph, network, problem, parts, streams),
        method_(method),
        space_(problem, world_),
        states_(array_in<Record>(space_, graph.agents())),
        links_(array_in<Link>(space_, graph.arcs())),
        sent_(array_in<Message>(space_, 2 * graph.agents())) {
    [[maybe_unused]] const auto scope = space_.enter();
    const bool opens = Exchange::opens(!parts.start.is_zero());
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      place_agent(states_[agent], agent, graph, space_);
      for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
        links_[arc].receiver = graph.target(arc);
        links_[arc].mixing_divisor =
            parts.weights.divisor(graph.degree(agent), graph.degree(graph.target(arc)));
      }
      const Self self(*this, agent, kNoArc);
      start_method(self, method_, self.state());
      if (opens) Exchange::write_message(self, self.state(), sent_[agent]);
    }
    begin(message_bits(0) + Exchange::kVectors * space_.vector_bits(), opens);
  }

  void copy_estimates(AgentIndex first, std::span<double> out) override {
    [[maybe_unused]] const auto scope = space_.enter();
    const Record* record = &states_[first];
    for (std::size_t at = 0; at < out.size(); at += space_.dimension())
      space_.copy(estimate_of(method_, static_cast<const State&>(*record++)), &out[at]);
  }

  std::size_t message_bytes() const override { return sizeof(Message); }

 private:
  using Self = AgentView<LockstepRounds>;
  friend Self;
  using Message = typename Exchange::Message;

  struct Heard {
    const Self& self;
    const Message* sent;

    const Vec& operator()(LinkIndex link, std::size_t index = 0) const {
      return sent[self.link(link).receiver][index];
    }
    const Vec& own(std::size_t index = 0) const { return sent[self.index()][index]; }
  };

  [[gnu::flatten]] AgentIndex step(AgentIndex first, AgentIndex end, std::uint64_t round,
                                   std::uint64_t updates) override {
    [[maybe_unused]] const auto scope = space_.enter();
    const Message* const arrived = &sent_[round % 2 * estimates()];
    Message* const leaving = &sent_[(1 - round % 2) * estimates()];
    AgentIndex agent = first;
    for (; agent < end && world_.counters.updates < updates; ++agent) {
      const Self self(*this, agent, kNoArc);
      method_.advance(self, self.state(), round, Heard{self, arrived});
      Exchange::write_message(self, self.state(), leaving[agent]);
    }
    return agent;
  }

  static auto mixing_divisor(const Record& /*agent*/, const Link& link) {
    return link.mixing_divisor;
  }
  std::uint64_t rows_touched() const override { return space_.rows_touched(); }
  std::uint64_t unsolved_steps() const override { return space_.unsolved_steps(); }

  const Method method_;
  Space space_;  // Before the states, whose vectors it holds.
  LargeArray<Record> states_;
  LargeArray<Link> links_;
  LargeArray<Message> sent_;  // All of the last even round, then of the last odd one.
};

}  // namespace gossipsim
