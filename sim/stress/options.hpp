#pragma once

#include <cstddef>
#include <filesystem>

#include "sim/stress/judge.hpp"

namespace gossipsim::stress {

struct Options {
  std::size_t draws = 40;  ///< For each algorithm and kind of fault.
  double patience = 1;     ///< A factor on the work after which a run is unclear.
  OwnCode code;
  std::filesystem::path web;
};

}  // namespace gossipsim::stress
