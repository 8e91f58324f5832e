#pragma once

#include <cstddef>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// What a protocol keeps for each agent, and for each end of each link.
struct Footprint {
  struct Part {
    std::size_t bytes;
    std::size_t vectors;  ///< Of the problem's dimension, kept apart from those bytes.
  };

  Part agent;
  Part link;

  /// For one run, with one message in flight per agent.
  double bytes_on(const Model& model) const;
};

}  // namespace gossipsim
