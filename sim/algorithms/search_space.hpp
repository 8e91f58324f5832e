#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gossipsim {

/// What `tune` searches for one algorithm, and by which cost.
struct SearchSpace {
  struct Axis {
    std::string key;  ///< A dotted path within the algorithm.
    double low;
    double high;
  };

  /// In the order in which their `auto` is settled, since a later one may depend on an earlier.
  std::vector<Axis> axes;
  std::string by;
  std::uint32_t replications = 0;
};

}  // namespace gossipsim
