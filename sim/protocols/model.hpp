#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "core/graph/graph.hpp"
#include "core/graph/spectrum.hpp"
#include "core/problems/problem.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// What every algorithm of a scenario runs on.
class Model {
 public:
  std::shared_ptr<const Graph> graph;
  std::shared_ptr<const Problem> problem;
  std::string problem_type;
  Network network;

  /// Computed at the first call, since a large graph's takes seconds.
  const Spectrum& spectrum() const {
    std::call_once(spectrum_known_, [this] { spectrum_ = laplacian_spectrum(*graph); });
    return spectrum_;
  }

 private:
  mutable std::once_flag spectrum_known_;
  mutable Spectrum spectrum_;
};

}  // namespace gossipsim
