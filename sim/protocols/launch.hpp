#pragma once

#include <memory>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/footprint.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/scalar_space.hpp"
#include "sim/engine/vector_space.hpp"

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
