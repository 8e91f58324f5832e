#pragma once

#include <string>
#include <vector>

#include "sim/scenario/experiment.hpp"

namespace gossipsim {

struct Plot {
  std::string x;
  std::string y;

  /// The stem of its files under figures/.
  std::string name() const { return y + "-vs-" + x; }
};

/// The scenario's `plots`, checked against what the results will hold, or else the usual ones.
std::vector<Plot> choose_plots(const Node& scenario, const Experiment& experiment);

}  // namespace gossipsim
