#pragma once

#include <string>
#include <vector>

#include "sim/scenario/experiment.hpp"
#include "sim/scenario/sweep.hpp"
#include "tests/support/scratch_file.hpp"

namespace gossipsim::testing {

inline Experiment experiment_from(const std::string& yaml,
                                  const std::vector<std::string>& sets = {}) {
  const ScratchFile file("scenario.yaml", yaml);
  Remarks remarks;
  return build_experiment(Sweep(file.path(), sets, remarks).scenario(0));
}

}  // namespace gossipsim::testing
