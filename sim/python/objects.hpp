#pragma once
// Users' interpreted methods behind the installed C++ interfaces. Making one needs the
// interpreter's lock; afterwards it takes the lock itself.

#include <memory>

#include <gossipsim/protocol.hpp>

#include "sim/python/arrays.hpp"

namespace gossipsim::python {

/// An agent of a method in Python.
class Observable {
 public:
  /// What a measure is shown of it. This needs the lock.
  virtual nb::object object() const = 0;

 protected:
  ~Observable() = default;
};

/// Each calls the class `type` with the agent and the keys.
std::unique_ptr<api::Protocol> make_protocol(nb::handle type, const nb::dict& keys,
                                             api::Agent& agent);
std::unique_ptr<api::RoundProtocol> make_round_protocol(nb::handle type, const nb::dict& keys,
                                                        api::Agent& agent);

}  // namespace gossipsim::python
