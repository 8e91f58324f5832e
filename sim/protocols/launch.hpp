#pragma once

#include <cstdint>
#include <memory>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/footprint.hpp"
#include "sim/algorithms/load.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/scalar_space.hpp"
#include "sim/engine/vector_space.hpp"
#include "sim/protocols/probe.hpp"

namespace gossipsim {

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

template <class P>
Traffic traffic_of(const Setup& setup) {
  const std::uint64_t bits =
      message_bits(P::kVectors * setup.problem().dimension() + numbers_in<P>({}));
  if (P::kChoosesNeighbor) return {Traffic::Pattern::kExchanges, bits};
  // A protocol with an urge of its own does not send at every wake-up.
  constexpr bool kPacesItself =
      requires(const P protocol, const AgentView<Engine<P, ScalarSpace>> self) {
    protocol.urge(self);
  };
  return {kPacesItself ? Traffic::Pattern::kOther : Traffic::Pattern::kBroadcasts, bits};
}

/// For a protocol that is no template, and so has no form for plain doubles.
template <StateMachine P>
Launcher launch_on_vectors(const Model& model, P protocol) {
  return [&model, protocol](const Streams& streams, TraceSink* trace) {
    return std::make_unique<Engine<P, VectorSpace>>(protocol, *model.graph, model.network,
                                                    *model.problem, streams, trace);
  };
}

/// Instantiates the engine for a protocol, an aggregate that is initialized from `parameters`.
/// Every run copies them, so large ones belong behind a shared pointer.
template <template <class> class P, class... Parameters>
Launcher launch(Setup& setup, Parameters... parameters) {
  const Footprint footprint = ScalarSpace::suits(setup.problem()) ? footprint_of<P<double>>()
                                                                  : footprint_of<P<PooledVector>>();
  setup.expect_memory(footprint.bytes_on(setup.model()));
  warn_of_overload(setup, traffic_of<P<double>>(setup));
  setup.turns_to_one_neighbor = P<double>::kChoosesNeighbor;
  setup.linear = linear_method<P>(setup.model(), parameters...);
  return [&model = setup.model(), parameters...](const Streams& streams,
                                                 TraceSink* trace) -> std::unique_ptr<Process> {
    if (ScalarSpace::suits(*model.problem)) {
      return std::make_unique<Engine<P<double>, ScalarSpace>>(
          P<double>{parameters...}, *model.graph, model.network, *model.problem, streams, trace);
    }
    return std::make_unique<Engine<P<PooledVector>, VectorSpace>>(P<PooledVector>{parameters...},
                                                                  *model.graph, model.network,
                                                                  *model.problem, streams, trace);
  };
}

}  // namespace gossipsim
