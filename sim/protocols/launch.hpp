#pragma once

#include <cstdint>
#include <memory>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/footprint.hpp"
#include "sim/algorithms/load.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/scalar_space.hpp"
#include "sim/engine/vector_space.hpp"
#include "sim/protocols/lockstep_rounds.hpp"
#include "sim/protocols/probe.hpp"

namespace gossipsim {

/// Whether agents cannot always send on all their links.
inline bool has_closed_links(const Model& model) {
  return OpenLinks::are_needed(*model.graph, model.network);
}

/// Counts the vectors in a struct by making one.
template <class Kept>
Footprint::Part part_for() {
  VectorPool pool(1);
  const VectorPool::Scope scope(pool);
  [[maybe_unused]] const Kept kept{};
  return {sizeof(Kept), pool.slots_in_use()};
}

template <class P>
Footprint footprint_of() {
  return {part_for<typename P::State>(), part_for<LinkRecordOf<P>>()};
}

template <class P, class Space>
Traffic traffic_of(const Setup& setup) {
  const std::uint64_t bits =
      message_bits(numbers_in<P>({})) +
      P::kVectors * setup.model().parts.compression.bits(setup.problem().dimension());
  if (P::kChoosesNeighbor) return {Traffic::Pattern::kExchanges, bits};
  // A protocol with an urge of its own does not send at every wake-up.
  constexpr bool kPacesItself = requires(const P protocol, const AgentView<Engine<P, Space>> self) {
    protocol.urge(self);
  };
  return {kPacesItself ? Traffic::Pattern::kOther : Traffic::Pattern::kBroadcasts, bits};
}

template <class P, class Space>
void prepare_launch(Setup& setup) {
  setup.expect_memory(footprint_of<P>().bytes_on(setup.model()));
  warn_of_overload(setup, traffic_of<P, Space>(setup));
  setup.turns_to_one_neighbor = P::kChoosesNeighbor;
}

// Not make_unique, since a kind of unique_ptr for each engine is slow to compile.
template <class Space, StateMachine P>
std::unique_ptr<Process> start_engine(const P& protocol, const Model& model, const Streams& streams,
                                      TraceSink* trace) {
  return std::unique_ptr<Process>(new Engine<P, Space>(
      protocol, *model.graph, model.network, *model.problem, model.parts, streams, trace));
}

template <class Space, StateMachine P>
Launcher launch_in(const Model& model, P protocol) {
  return [&model, protocol](const Streams& streams, TraceSink* trace) {
    return start_engine<Space>(protocol, model, streams, trace);
  };
}

template <class Space, class Method>
Launcher launch_in(const Model& model, NeighborRounds<Method, typename Space::Vec> protocol) {
  const bool in_lockstep = Lockstep::suits(*model.graph, model.network);
  return [=, &model](const Streams& streams, TraceSink* trace) -> std::unique_ptr<Process> {
    if (!in_lockstep || trace != nullptr)
      return start_engine<Space>(protocol, model, streams, trace);
    return std::unique_ptr<Process>(
        new LockstepRounds<Method, Space>(protocol.exchange.method, *model.graph, model.network,
                                          *model.problem, model.parts, streams));
  };
}

/// Instantiates the engine for a protocol, an aggregate that is initialized from `parameters`.
/// Every run copies them, so large ones belong behind a shared pointer. This form is for a method
/// that is seldom run in dimension 1, and takes half the time to compile.
template <template <class> class P, class... Parameters>
Launcher launch_on_vectors(Setup& setup, Parameters... parameters) {
  prepare_launch<P<PooledVector>, VectorSpace>(setup);
  return launch_in<VectorSpace>(setup.model(), P<PooledVector>{parameters...});
}

/// The same, with a second form on plain doubles.
template <template <class> class P, class... Parameters>
Launcher launch(Setup& setup, Parameters... parameters) {
  const Model& model = setup.model();
  setup.linear = linear_method<P>(model, parameters...);
  if (!ScalarSpace::suits(*model.problem, model.network, model.parts))
    return launch_on_vectors<P>(setup, parameters...);
  prepare_launch<P<double>, ScalarSpace>(setup);
  return launch_in<ScalarSpace>(model, P<double>{parameters...});
}

}  // namespace gossipsim
