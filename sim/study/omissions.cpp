#include "sim/study/omissions.hpp"

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {

void warn_of_omissions(const Algorithm& algorithm, const Process& process, const Counters& counters,
                       std::vector<std::string>& warnings) {
  if (algorithm.kind->is_built_in) return;
  const std::string label = quote(algorithm.label);
  if (counters.updates == 0) {
    if (counters.delivered > 0)
      warnings.push_back(label +
                         " never called count_update, so its error was checked only at the end");
    return;
  }
  const auto expect = [&](bool is_given, const char* key, Service service, const char* call) {
    if (is_given && !process.has_used(service))
      warnings.push_back(fmt::format("{} never used {}, so it ignored {}", label, call, key));
  };
  const Parts& parts = algorithm.model->parts;
  const bool is_bounded = !algorithm.model->problem->box().is_everything();
  expect(parts.sampling.has_value(), "batch", Service::kGradient, "gradient or descend");
  expect(parts.local_steps > 1, "local_steps", Service::kDescent, "descend");
  expect(parts.weights != MixingWeights{}, "weights", Service::kMixingWeight, "mixing_weight");
  expect(!parts.start.is_zero(), "where x should start", Service::kStart, "start");
  expect(is_bounded, "problem.bounds", Service::kProx, "prox, prox_penalty or descend");
}

}  // namespace gossipsim
