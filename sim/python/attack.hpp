#pragma once

#include "sim/engine/timeline.hpp"
#include "sim/python/arrays.hpp"

namespace gossipsim::python {

void bind_attack(nb::module_& module);

/// Calls a function of an Attack, which must outlive it.
Lie lie_of(nb::handle function);

}  // namespace gossipsim::python
