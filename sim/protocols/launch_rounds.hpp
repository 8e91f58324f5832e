#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>

#include "core/support/memory.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/lockstep_rounds.hpp"
#include "sim/protocols/neighbor_exchange.hpp"

namespace gossipsim {

template <class Space, bool kPlanned, class Method>
Launcher launch_exchange(Setup& setup, const Method& method) {
  using Exchange = NeighborExchange<Method, Space, kPlanned>;
  const auto backlog = kPlanned ? std::make_shared<const RoundBacklog>(setup) : nullptr;
  // Neighbours share an agent's last three, but noise gives each link copies of its own.
  const std::size_t copies = setup.features.covers(Feature::kNoise) ? 2 * setup.graph().arcs() : 0;
  const std::size_t shared = Space::kIsScalar ? 0 : 3 * setup.graph().agents();
  const double kept = kPlanned ? backlog->kept_by_all() : static_cast<double>(shared + copies);
  const double bytes =
      setup.expect_memory(kept * sizeof(typename Exchange::Reminded), kept * kVectorsOf<Method>);
  constexpr const char* kPurpose =
      "keeping the rounds that may have to be repeated (\"barrier: true\" keeps one)";
  if (kPlanned) setup.settings().blamed_for([=] { check_memory(bytes, kPurpose); });
  const RoundRules rules(setup, kVectorsOf<Method>);
  // Otherwise an agent that waits sends next to nothing.
  if (rules.resends_always())
    warn_of_overload(setup, bits_of(setup, Method::kTraits.pushes ? 1 : 0, kVectorsOf<Method>));
  return launch_in<Space>(setup, Synchronizer<Exchange>{rules, {method, backlog}});
}

/// For a method in rounds, a built-in one or a user's. It chooses how the messages travel.
template <class Space = VectorSpace, class Method>
Launcher launch_rounds_in(Setup& setup, const Method& method) {
  if constexpr (Method::kTraits.pushes) {
    return launch_exchange<Space, true>(setup, method);
  } else {
    if (setup.features.has_any({Feature::kOneWayLinks, Feature::kChangesByRound})) {
      if constexpr (Method::kTraits.follows_plan && !Space::kIsScalar)
        return launch_exchange<Space, true>(setup, method);
      throw std::logic_error("a method that supports these links must follow a plan");
    }
    Launcher queued = launch_exchange<Space, false>(setup, method);
    if (!supported::kLockstep.covers(setup.features)) return queued;
    return [queued, direct = launcher_of<LockstepRounds<Method, Space>>(setup, method)](
               const Streams& streams, TraceSink* trace) {
      return (trace != nullptr ? queued : direct)(streams, trace);
    };
  }
}

/// As `launch` is to `launch_in`. The method must send only its x.
template <template <class> class Method, class... Parameters>
Launcher launch_rounds(Setup& setup, const Parameters&... parameters) {
  if constexpr (Method<double>::kTraits.is_linear) {
    setup.linear =
        linear_method(setup.model(), UnsynchronizedRounds<Method<LinearForm>>{{parameters...}});
    setup.linear.is_synchronous = true;
  }
  return supported::kScalars.covers(setup.features)
             ? launch_rounds_in<ScalarSpace>(setup, Method<double>{parameters...})
             : launch_rounds_in(setup, Method<PooledVector>{parameters...});
}

}  // namespace gossipsim
