#pragma once
// Which settings a search tries. It knows nothing of runs.

#include <cstddef>
#include <functional>
#include <vector>

#include "sim/results/tuning.hpp"

namespace gossipsim {

inline constexpr std::size_t kMostTrialsPerKey = 40;

struct Landscape {
  /// Where the search of the next axis is centred, given the values of those before it. A step that
  /// `auto` ties to another so moves with it, along the ridge on which the best pair lies.
  std::function<double(const std::vector<double>& earlier)> center;
  /// Makes a trial, which may be cut short once it cannot beat `best`. That is null at first.
  std::function<Trial(const std::vector<double>& values, const Trial* best)> try_out;
};

/// Returns the number of the best trial, counting from 0. The same answers bring the same trials.
std::size_t search_steps(const std::vector<SearchSpace::Axis>& axes, const Landscape& landscape);

}  // namespace gossipsim
