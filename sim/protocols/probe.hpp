#pragma once
// Runs a protocol's handlers on linear forms. A protocol, or a method in rounds, asks for this with
// the trait `is_linear`: on quadratic costs its handlers are linear in
// its vectors, and nothing else that it keeps depends on which messages arrive.

#include <any>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "sim/algorithms/linear_handlers.hpp"
#include "sim/algorithms/model.hpp"
#include "sim/engine/agent_view.hpp"

namespace gossipsim {

/// Where the vectors lie in a struct.
template <class Kept>
class VectorPlaces {
 public:
  VectorPlaces() {
    std::vector<const LinearForm*> found;
    LinearForm::census() = &found;
    const Kept kept{};
    LinearForm::census() = nullptr;
    for (const LinearForm* form : found)
      offsets_.push_back(reinterpret_cast<const char*>(form) -
                         reinterpret_cast<const char*>(&kept));
  }

  void list(Kept& kept, std::vector<LinearForm*>& vectors) const {
    for (const std::ptrdiff_t offset : offsets_)
      vectors.push_back(reinterpret_cast<LinearForm*>(reinterpret_cast<char*>(&kept) + offset));
  }

 private:
  std::vector<std::ptrdiff_t> offsets_;
};

/// As much of AgentView as a linear protocol can use.
template <class P>
class ProbedAgent {
 public:
  struct Memory {
    typename P::State state{};
    std::vector<typename P::Link> links;
  };

  ProbedAgent(const Model& model, AgentIndex index, LinkIndex chosen, Memory& memory,
              LinearHandlers::Sent& sent)
      : model_(model), index_(index), chosen_(chosen), memory_(memory), sent_(sent) {}

  AgentIndex index() const { return index_; }
  LinkIndex degree() const { return model_.graph->degree(index_); }
  static bool has_neighbor(LinkIndex /*link*/) { return true; }
  LinkIndex neighbors() const { return degree(); }
  LinkIndex receivers() const { return degree(); }
  LinkIndex neighbor_degree(LinkIndex link) const {
    return model_.graph->degree(model_.graph->target(arc(link)));
  }
  double mixing_divisor(LinkIndex link) const {
    return options().weights.divisor(degree(), neighbor_degree(link));
  }
  ArcIndex arc(LinkIndex link) const { return model_.graph->first_arc(index_) + link; }
  static double now() { return 0; }
  LinkIndex chosen_link() const { return chosen_; }

  auto& state() const { return memory_.state; }
  auto& link(LinkIndex link) const { return memory_.links[link]; }
  auto links() const { return std::span(memory_.links); }

  static LinearForm start() { return {}; }
  static bool has_start() { return false; }
  const MethodOptions& options() const { return model_.options; }

  double smoothness() const { return model_.problem->smoothness(index_); }
  LinearForm gradient(const LinearForm& x) const {
    return smoothness() * (x - LinearForm::of(index_));
  }
  LinearForm direction(double /*step*/, const LinearForm& x) const { return gradient(x); }
  void prox(double step, const LinearForm& point, LinearForm& x) const {
    x = (point + step * smoothness() * LinearForm::of(index_)) / (1 + step * smoothness());
  }
  static void prox_penalty(double /*step*/, LinearForm& /*x*/) {}
  static void count_update() {}

  static LinearForm share(LinearForm vector) { return vector; }
  void send(LinkIndex link, const typename P::Header& header, const auto&... vectors) const {
    sent_.push_back({arc(link), header, {vectors...}});
  }
  void broadcast(const typename P::Header& header, const auto&... vectors) const {
    for (LinkIndex link = 0; link < degree(); ++link) send(link, header, vectors...);
  }

 private:
  const Model& model_;
  AgentIndex index_;
  LinkIndex chosen_;
  Memory& memory_;
  LinearHandlers::Sent& sent_;
};

/// Cold, since it is seldom run, and optimizing it would only slow the build.
template <class P>
class Probe final : public LinearHandlers {
  using Agent = ProbedAgent<P>;
  using Memory = typename Agent::Memory;

  struct Arrival {
    LinkIndex link;
    typename P::Header header;
    const std::vector<LinearForm>& vectors;

    const LinearForm& vector(std::size_t index = 0) const { return vectors[index]; }
  };

 public:
  [[gnu::cold]] Probe(P protocol, const Model& model)
      : protocol_(std::move(protocol)), model_(model), memories_(model.graph->agents()) {
    for (AgentIndex agent = 0; agent < memories_.size(); ++agent) {
      memories_[agent].links.resize(model.graph->degree(agent));
      Sent none;
      const Agent self(model_, agent, 0, memories_[agent], none);
      protocol_.on_start(self);
    }
  }

  bool chooses_neighbor() const override { return P::kTraits.chooses_neighbor; }

  [[gnu::cold]] Entries start(AgentIndex agent) const override {
    Memory memory = memories_[agent];
    Entries entries;
    for (const LinearForm* vector : vectors_of(memory)) entries.push_back(*vector);
    return entries;
  }

  Sent wake(AgentIndex agent, LinkIndex chosen_link, Entries& entries) const override {
    return act(agent, chosen_link, entries, [this](const Agent& self) { protocol_.on_wake(self); });
  }

  Sent receive(const Message& message, Entries& entries) const override {
    const Graph& graph = *model_.graph;
    const AgentIndex receiver = graph.target(message.arc);
    const Arrival arrival{graph.reverse(message.arc) - graph.first_arc(receiver),
                          std::any_cast<typename P::Header>(message.header), message.vectors};
    return act(receiver, 0, entries,
               [&](const Agent& self) { protocol_.on_message(self, arrival); });
  }

  LinearForm estimate(AgentIndex agent, const Entries& entries) const override {
    Entries copies = entries;
    LinearForm estimate;
    act(agent, 0, copies, [&](const Agent& self) { estimate = protocol_.estimate(self.state()); });
    return estimate;
  }

  [[gnu::cold]] void age() override {
    for (AgentIndex agent = 0; agent < memories_.size(); ++agent) {
      Sent ignored;
      const Agent self(model_, agent, 0, memories_[agent], ignored);
      protocol_.on_wake(self);
    }
  }

 private:
  [[gnu::cold]] std::vector<LinearForm*> vectors_of(Memory& memory) const {
    std::vector<LinearForm*> vectors;
    in_state_.list(memory.state, vectors);
    for (auto& link : memory.links) in_link_.list(link, vectors);
    return vectors;
  }

  [[gnu::cold]] Sent act(AgentIndex agent, LinkIndex chosen_link, Entries& entries,
                         const auto& handler) const {
    Memory memory = memories_[agent];
    const std::vector<LinearForm*> vectors = vectors_of(memory);
    for (std::size_t i = 0; i < vectors.size(); ++i) *vectors[i] = std::move(entries[i]);
    Sent sent;
    handler(Agent(model_, agent, chosen_link, memory, sent));
    for (std::size_t i = 0; i < vectors.size(); ++i) entries[i] = std::move(*vectors[i]);
    return sent;
  }

  P protocol_;
  const Model& model_;
  VectorPlaces<typename P::State> in_state_;
  VectorPlaces<typename P::Link> in_link_;
  std::vector<Memory> memories_;
};

/// A method in rounds without the synchronizer, for clocks that all tick together.
template <class Method>
struct UnsynchronizedRounds {
  Method method;

  struct State {
    typename Method::State method;
    std::uint64_t round;
  };
  struct Link {
    LinearForm x;
  };
  using Header = Nothing;
  static constexpr ProtocolTraits kTraits{};

  void on_start(auto& self) const { method.on_start(self, self.state().method); }
  void on_wake(auto& self) const {
    State& state = self.state();
    method.advance(self, state.method, state.round++,
                   [&self](LinkIndex link) -> const LinearForm& { return self.link(link).x; });
    self.broadcast({}, state.method.x);
  }
  static void on_message(auto& self, const auto& message) {
    self.link(message.link).x = message.vector();
  }
  static const LinearForm& estimate(const State& state) { return state.method.x; }
};

template <class P>
LinearMethod linear_method(const Model& model, const P& protocol) {
  return {[&model, protocol] {
    return std::unique_ptr<LinearHandlers>(new Probe<P>(protocol, model));
  }};
}

}  // namespace gossipsim
