#pragma once

#include <cstdint>

#include "core/data/matrix.hpp"

namespace gossipsim {

/// An iterative method on one machine. Unless told otherwise, it starts at zero.
class Method {
 public:
  virtual ~Method() = default;

  /// Before the first step. The duals stay zero.
  virtual void start_at(const Vector& x) = 0;
  virtual void step() = 0;
  virtual const Vector& x() const = 0;

  /// An update is a primal step of one batch or coordinate; for the others, of the whole x. A
  /// method that searches for its step does so here, and shows the result only after step().
  virtual std::uint64_t updates_of_next_step() { return 1; }
  /// How many updates read the data once.
  virtual std::uint64_t updates_per_pass() const { return 1; }
};

}  // namespace gossipsim
