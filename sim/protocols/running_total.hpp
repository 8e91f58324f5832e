#pragma once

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

}  // namespace gossipsim
