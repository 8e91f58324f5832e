#pragma once
// Compiled handlers make and drop several small arrays at each event. Each thread keeps those for
// reuse. The other side is analysis/gossipsim/compiling/runtime.py.

#include <cstdint>

#include "sim/python/arrays.hpp"

namespace gossipsim::python {

/// Given the addresses of Numba's NRT_MemInfo_alloc_aligned and NRT_MemInfo_call_dtor, returns
/// those of the functions that stand in for them.
nb::tuple compiled_memory(std::uintptr_t allocate, std::uintptr_t destroy);

}  // namespace gossipsim::python
