#include "sim/cli/outcome_table.hpp"

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/cli/console.hpp"

namespace gossipsim {
namespace {

std::string explain(Ending ending, const StopRule& stop, const Algorithm& algorithm) {
  switch (ending) {
    case Ending::kError:
      return fmt::format("reached error {}", *stop.error);
    case Ending::kRelativeChange:
      return fmt::format("reached relative change {}", *stop.relative_change);
    case Ending::kTime:
      return fmt::format("time limit {}", stop.budget.time);
    case Ending::kUpdates:
      return fmt::format("limit of {} updates", stop.budget.updates);
    case Ending::kMessages:
      return fmt::format("limit of {} messages", stop.budget.messages);
    case Ending::kEventCap:
      return algorithm.on_one_machine ? fmt::format("cap of {} passes", kPassCap)
                                      : fmt::format("cap of {} events", stop.budget.steps);
    case Ending::kMemory:
      return "memory limit";
    case Ending::kIdle:
      return "nothing left to happen";
    case Ending::kDivergence:
      return "diverged";
  }
  return "";
}

}  // namespace

void print_outcomes(const Study& study, const std::vector<Outcome>& outcomes) {
  const Experiment& experiment = study.experiment;
  const std::uint64_t replications = study.scenario["replications"].count();
  const auto accuracy = [&](double value) {
    return experiment.optimum ? fmt::format("{:.2e}", value) : "-";
  };
  std::vector<std::vector<std::string>> rows{
      {"algorithm", "time", "updates", "messages", "error", "consensus", "gap", "why it stopped"}};
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    std::vector<std::string> reasons;
    for (const auto& [ending, count] : outcomes[i].endings()) {
      reasons.push_back(explain(ending, experiment.stop, experiment.algorithms[i]));
      if (replications > 1) reasons.back() += fmt::format(" ({} of {})", count, replications);
    }
    const Outcome::Medians median = outcomes[i].medians();
    rows.push_back({experiment.algorithms[i].label, fmt::format("{:.6g}", median.time),
                    fmt::format("{:.0f}", median.updates), fmt::format("{:.0f}", median.messages),
                    accuracy(median.error), fmt::format("{:.2e}", median.consensus),
                    accuracy(median.gap), fmt::format("{}", fmt::join(reasons, ", "))});
  }
  print_table(rows, "<>>>>>><");
  if (replications > 1)
    fmt::print("Medians over {} replications, at the end of each run.\n", replications);
}

void warn_of_cut_runs(const Study& study, const std::vector<Outcome>& outcomes) {
  const StopRule& stop = study.experiment.stop;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const std::string label = quote(study.experiment.algorithms[i].label);
    if (outcomes[i].endings().contains(Ending::kMemory)) {
      print_diagnostic("warning: ",
                       fmt::format("{} was stopped because its messages in flight outgrew {} MB of "
                                   "memory; shorten the delay or raise stop.memory",
                                   label, stop.message_bytes / 1e6));
    }
    if (outcomes[i].endings().contains(Ending::kEventCap)) {
      print_diagnostic(
          "warning: ",
          fmt::format("{} was stopped at the cap of {} events; set stop.time to run longer", label,
                      stop.budget.steps));
    }
  }
}

}  // namespace gossipsim
