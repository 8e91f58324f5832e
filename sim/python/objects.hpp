#pragma once
// Users' Python objects behind the installed C++ interfaces. Making one needs the interpreter's
// lock; afterwards it takes the lock itself.

#include <memory>

#include <gossipsim/cost.hpp>
#include <gossipsim/protocol.hpp>

#include "sim/extension/fresh_costs.hpp"
#include "sim/python/arrays.hpp"

namespace gossipsim::python {

/// Each calls the class `type` with its last argument and the keys.
std::unique_ptr<api::Protocol> make_protocol(nb::handle type, const nb::dict& keys,
                                             api::Agent& agent);
std::unique_ptr<api::RoundProtocol> make_round_protocol(nb::handle type, const nb::dict& keys,
                                                        api::Agent& agent);
std::unique_ptr<api::Cost> make_cost(nb::handle type, const nb::dict& keys,
                                     const api::CostRequest& request);

/// Of costs that `make_cost` made. It takes the lock itself.
Costs copy_costs(const Costs& costs);

}  // namespace gossipsim::python
