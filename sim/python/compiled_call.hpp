#pragma once
// What passes between the engine and code that Numba has compiled. Its other side is
// analysis/gossipsim/compiling/calls.py.

#include <cstdint>
#include <exception>

#include <gossipsim/protocol.hpp>

#include "sim/python/arrays.hpp"

namespace gossipsim::python {

/// One call of a handler. Compiled code reads the first members, by their offsets.
struct CompiledCall {
  std::int64_t whole = 0;  ///< These two are a service's answer, and a handler's arguments.
  double number = 0;
  std::int64_t dimension = 0;
  std::int64_t degree = 0;
  std::int64_t link = 0;
  std::int64_t stamp = 0;
  std::int64_t vectors = 0;

  api::Agent* agent = nullptr;
  api::Round* round = nullptr;
  const api::Message* message = nullptr;
  api::Vector* last_prox = nullptr;
  api::Vector* estimate = nullptr;
  /// What a service threw, which cannot pass through compiled code.
  std::exception_ptr* thrown = nullptr;
};

/// By name: the offset of each of those members, and the address of each service.
nb::dict compiled_offsets();
nb::dict compiled_services();

}  // namespace gossipsim::python
