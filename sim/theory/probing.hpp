#pragma once

#include "sim/algorithms/linear_handlers.hpp"
#include "sim/algorithms/model.hpp"
#include "sim/theory/linear_system.hpp"

namespace gossipsim {

/// A method as a linear system, whose constants are the centres c_v and x*. A tick of a synchronous
/// method's is one round. The costs must be quadratic. Throws BeyondTheory.
LinearSystem probe(const LinearMethod& method, const Model& model);

}  // namespace gossipsim
