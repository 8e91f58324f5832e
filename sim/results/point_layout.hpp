#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/results/json.hpp"

namespace gossipsim {

/// What the tables need to know of one point of a summary.
struct PointLayout {
  PointLayout(const Json& summary, const Json& point);

  std::string swept_cells;  ///< Each with a comma before it.
  std::size_t dimension;
  bool has_reference;
  bool has_unique_optimum;
  std::optional<double> target;
  bool by_updates;
  /// For each of the study's extra columns, its place among this point's measures; or −1.
  std::vector<int> measure_places;
};

}  // namespace gossipsim
