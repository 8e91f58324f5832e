#include "sim/study/resumption.hpp"

#include <cstddef>

#include <fmt/format.h>

#include "sim/results/identity.hpp"

namespace gossipsim {

void keep_rules(Sweep& sweep, const Plan& begun, Remarks& remarks) {
  const int behavior = begun.rules().behavior;
  if (sweep.states("behavior") || behavior == kNewestBehavior) return;
  remarks.notes.push_back(fmt::format(
      "this study began with the steps and rules of release {0}, and keeps them (behavior: {0})",
      behavior));
  sweep = sweep.with_option(fmt::format("behavior={}", behavior));
}

std::vector<std::vector<SavedSteps>> saved_steps(const Sweep& sweep, const Plan& begun) {
  if (sweep.points() != begun.points.size()) return {};
  std::vector<std::vector<SavedSteps>> saved(sweep.points());
  SettingsDigest digest(sweep.input_files());
  for (std::size_t point = 0; point < sweep.points(); ++point) {
    const Node scenario = sweep.scenario(point);
    digest.add(scenario);
    if (scenario["resample"].boolean()) continue;
    for (const AlgorithmFacts& algorithm : begun.points[point].algorithms) {
      SavedSteps& steps = saved[point].emplace_back();
      if (algorithm.tuning) steps.push_back(algorithm.tuning->start);
      steps.push_back(algorithm.parameters);
    }
  }
  if (digest.value() != begun.settings_digest) saved.clear();
  return saved;
}

}  // namespace gossipsim
