#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "sim/scenario/experiment.hpp"
#include "sim/study/outcome.hpp"
#include "sim/study/plots.hpp"

namespace gossipsim {

/// A scenario, checked through and ready to run.
struct Study {
  explicit Study(Node resolved);

  Node scenario;
  Experiment experiment;
  std::vector<Plot> plots;
};

struct Execution {
  std::size_t jobs = 1;
  bool trace = false;
  /// Called from any thread with the share of the work done since the last call. It may throw to
  /// abandon the study.
  std::function<void(double)> on_progress = [](double /*share*/) {};
};

/// Runs everything and writes the results folder. Returns one outcome per algorithm.
std::vector<Outcome> run_study(const Study& study, const std::filesystem::path& folder,
                               const Execution& execution);

}  // namespace gossipsim
