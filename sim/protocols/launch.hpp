#pragma once

#include <memory>

#include "sim/algorithms/algorithm.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/scalar_space.hpp"
#include "sim/engine/vector_space.hpp"

namespace gossipsim {

/// The bytes that a protocol's states take, with one message in flight per agent. A struct's count
/// of vectors shows in how much larger it is with pooled ones.
template <template <class> class P>
double state_bytes(const Graph& graph, const Problem& problem) {
  const std::size_t slot =
      ScalarSpace::suits(problem)
          ? 0
          : VectorPool(problem.dimension()).slot_bytes() + sizeof(PooledVector);
  const auto bytes = [slot](std::size_t scalar, std::size_t pooled) {
    const std::size_t vectors = (pooled - scalar) / (sizeof(PooledVector) - sizeof(double));
    return static_cast<double>(scalar + vectors * slot);
  };
  using Scalar = P<double>;
  using Pooled = P<PooledVector>;
  return static_cast<double>(graph.agents()) *
             (kCacheLine + bytes(sizeof(typename Scalar::State), sizeof(typename Pooled::State)) +
              static_cast<double>(slot)) +
         static_cast<double>(graph.arcs()) *
             (sizeof(LinkRecord<Nothing>) +
              bytes(sizeof(typename Scalar::Link), sizeof(typename Pooled::Link)));
}

/// Instantiates the engine for a protocol, an aggregate that is initialized from `parameters`.
/// Every run copies them, so large ones belong behind a shared pointer.
template <template <class> class P, class... Parameters>
Launcher launch(Setup& setup, Parameters... parameters) {
  setup.expect_memory(state_bytes<P>(setup.graph(), setup.problem()));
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
