#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/settings/shape.hpp"

namespace gossipsim {

/// What `tune` searches for one algorithm, and by which cost or measure.
struct SearchSpace {
  struct Axis {
    std::string key;  ///< A dotted path within the algorithm.
    double low;
    double high;
    Range allowed{};  ///< What the key itself takes. It is not saved.

    /// Whether `value` is an end of the search beyond which the key has more to offer.
    bool could_widen_at(double value) const {
      return (value == low && low > allowed.low) || (value == high && high < allowed.high);
    }
  };

  /// In the order in which their `auto` is settled, since a later one may depend on an earlier.
  std::vector<Axis> axes;
  std::string by;
  std::uint32_t replications = 0;
};

}  // namespace gossipsim
