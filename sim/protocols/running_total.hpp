#pragma once

#include <type_traits>

#include "sim/engine/agent_view.hpp"

namespace gossipsim {

/// All that an agent has given each neighbour so far. Sending the total lets the next message make
/// up for a lost one. What rounding leaves out is carried over, so no mass leaks as it grows.
template <class Value>
struct RunningTotal {
  Value total{};
  Value carried{};

  void add(const Value& share) {
    carried += share;
    const Value before = total;
    total += carried;
    carried -= total - before;
  }
};

/// Where every link is always open, all get the same, and an agent keeps one set of totals.
/// Otherwise each link has its own.
template <bool kIsKeptHere, class Totals>
using TotalsIf = std::conditional_t<kIsKeptHere, Totals, Nothing>;

/// Calls `give(totals, send)` for each set of totals that can be sent now. They are the member
/// `sent` of the State or of each Link.
template <bool kByLink>
void give_to_receivers(auto& self, auto give) {
  if constexpr (kByLink) {
    self.for_each_receiver([&](LinkIndex link) {
      give(self.link(link).sent, [&](const auto&... message) { self.send(link, message...); });
    });
  } else {
    give(self.state().sent, [&](const auto&... message) { self.broadcast(message...); });
  }
}

}  // namespace gossipsim
