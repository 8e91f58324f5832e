#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace gossipsim::api {

/// Parallel edges merge and loops drop, as in a file. An edge goes both ways, unless the scenario
/// has `topology: {type: given, directed: true}`.
struct GraphData {
  std::size_t agents = 0;
  std::vector<std::array<std::size_t, 2>> edges = {};  ///< Agents count from 0.
  /// Each of these is empty, or has an entry for every agent or edge. Without ids, agents are named
  /// 1, 2, ...; if all ids are integers, the agents are put in their order.
  std::vector<std::string> ids = {};
  std::vector<double> weights = {};
  std::vector<std::array<double, 2>> positions = {};
};

}  // namespace gossipsim::api
