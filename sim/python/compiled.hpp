#pragma once

#include <memory>

#include <gossipsim/protocol.hpp>

#include "sim/python/arrays.hpp"

namespace gossipsim::python {

/// `type`, but with agents that run the class as Numba compiles it. They never take the
/// interpreter's lock, unless they fail; this call needs it.
std::shared_ptr<const api::ProtocolType> compiled_type(api::ProtocolType type, nb::handle recipe,
                                                       const nb::dict& keys,
                                                       const api::Setting& setting);

}  // namespace gossipsim::python
