#pragma once

#include <string>
#include <vector>

#include "sim/scenario/experiment.hpp"
#include "sim/scenario/sweep.hpp"

namespace gossipsim::testing {

inline const Catalog& built_in_catalog() {
  static const Catalog catalog;
  return catalog;
}

inline Sweep sweep_from(const std::string& yaml, const std::vector<std::string>& sets = {},
                        const Catalog& catalog = built_in_catalog()) {
  Remarks remarks;
  return {parse_scenario({"scenario", yaml}, sets, remarks), catalog, {}};
}

inline Experiment experiment_from(const std::string& yaml,
                                  const std::vector<std::string>& sets = {}) {
  return build_experiment(sweep_from(yaml, sets).scenario(0), built_in_catalog());
}

}  // namespace gossipsim::testing
