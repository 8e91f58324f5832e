#pragma once

#include <memory>

#include "sim/engine/engine.hpp"
#include "sim/engine/scalar_space.hpp"
#include "sim/engine/vector_space.hpp"
#include "sim/protocols/algorithm.hpp"

namespace gossipsim {

/// Instantiates the engine for a protocol, an aggregate that is initialized from `parameters`.
/// Every run copies them, so large ones belong behind a shared pointer.
template <template <class> class P, class... Parameters>
Launcher launch(const Setup& setup, Parameters... parameters) {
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
