#include "sim/stress/stress.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/support/memory.hpp"
#include "core/text/log.hpp"
#include "core/text/tokens.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/stress/faults.hpp"
#include "sim/study/in_memory.hpp"

namespace gossipsim::stress {
namespace {

constexpr double kShareOfControls = 0.1;

// The scenario with its delay, and no other fault. Who lies, leaves and joins is part of its task.
Node set_aside_faults(Node scenario, const Model& model, Remarks& remarks) {
  std::vector<std::string> dropped;
  Node& network = *scenario.find("network");
  for (const char* key :
       {"loss", "noise", "link_failures", "agent_failures", "links", "messages"}) {
    if (network.has(key) && !network[key].is_default)
      dropped.push_back(fmt::format("network.{}", key));
    network.erase(key);
  }
  const auto is_fault = [](const Node& event) { return !is_leave_or_join(event); };
  if (Node* events = network.find("events"); events && std::erase_if(events->items, is_fault) > 0)
    dropped.emplace_back(events->items.empty() ? "network.events" : "the faults of network.events");
  drop_leftovers(scenario);
  if (model.network.timeline.changes_costs()) {
    scenario.find("problem")->erase("change");
    remarks.notes.emplace_back(
        "no run converges while costs change, so stress leaves out problem.change");
  }
  if (!dropped.empty())
    remarks.notes.push_back("stress makes faults of its own, and leaves out " +
                            joined_text(dropped, ", "));
  if (model.network.clocks.kind == Clocks::Kind::kScript) {
    scenario.set("clocks", map_node({{"rate", Node::of_number(tidy(1 / unit_of(model)))}}));
    remarks.notes.emplace_back(
        "stress runs on as long as it must, so Poisson clocks take the place of the script");
  }
  for (const char* key : {"lesson", "replications", "resample", "stop", "record", "plots"})
    scenario.erase(key);
  return scenario;
}

// Before the solve and the tuning, which may take long.
void check_suitability(const Node& scenario, const Catalog& catalog) {
  if (!uses_network(scenario, catalog))
    scenario["algorithms"].fail("stress needs an algorithm that runs on a network");
  if (const Node& reference = scenario["problem"]["reference"]; !reference.boolean())
    reference.fail("stress judges runs by their error, and so needs the optimum");
}

void log_finding(const Finding& finding) {
  log_line(LogLevel::kDetail,
           fmt::format("{}, {}: {} after {} trials", finding.algorithm, name_of(finding.fault),
                       name_of(finding.verdict), finding.trials));
}

}  // namespace

StressTest::StressTest(const Sweep& sweep, const Workers& workers) {
  if (sweep.points() > 1)
    remarks_.notes.push_back(
        fmt::format("stress takes the first of the sweep's {} points", sweep.points()));
  check_suitability(sweep.scenario(0), sweep.catalog());
  const Node given = first_scenario_tuned(sweep, 0, workers, remarks_);
  const Experiment whole = build_experiment(given, sweep.catalog());
  if (whole.model->graph->edges() == 0) given["topology"].fail("stress needs a graph with a link");
  remarks_.notes.insert(remarks_.notes.end(), whole.remarks.notes.begin(),
                        whole.remarks.notes.end());
  remarks_.warnings = whole.remarks.warnings;
  Node scenario = set_aside_faults(given, *whole.model, remarks_);
  for (const Algorithm& algorithm : whole.algorithms) {
    if (algorithm.on_one_machine) {
      remarks_.notes.push_back(quote(algorithm.label) + " runs on one machine, and is left out");
      continue;
    }
    scenario.set("algorithms", list_node({algorithm.settings}));
    Node faultless = sweep.resolved(without_fault(scenario, FaultKind::kDelay));
    auto built = std::make_shared<const Experiment>(
        build_experiment(faultless, sweep.catalog(), 0, {&whole}));
    subjects_.push_back({sweep,
                         {std::move(faultless), std::move(built)},
                         scenario["network"]["delay"].is_default ? Node() : scenario});
  }
}

std::vector<Finding> StressTest::run(const Options& options, Workers workers,
                                     const std::function<void(double)>& on_share) const {
  for (const Subject& subject : subjects_) {
    const double fitting =
        memory_budget() / (subject.faultless.experiment->algorithms[0].memory + 1);
    workers.count = static_cast<std::size_t>(std::min(fitting, static_cast<double>(workers.count)));
  }
  std::mutex mutex;
  double done = 0;
  const auto find_all = [&](std::size_t count, double share,
                            const std::function<Finding(std::size_t, const JobProgress&)>& find) {
    workers.on_progress = [&, count, share](double jobs) {
      const std::lock_guard lock(mutex);
      on_share(done = std::min(1.0, done + share * jobs / static_cast<double>(count)));
    };
    std::vector<Finding> findings;
    for (const std::string& result :
         results_of_jobs(count, workers, [&find](std::size_t job, const JobProgress&report) {
           const Finding finding = find(job, report);
           log_finding(finding);
           return finding.encoded();
         }))
      findings.push_back(Finding::decoded(result));
    return findings;
  };

  const std::vector<Finding> controls =
      find_all(subjects_.size(), kShareOfControls, [&](std::size_t job, const JobProgress& report) {
        return without_faults(subjects_[job], options, report);
      });
  std::vector<std::size_t> sound;
  for (std::size_t subject = 0; subject < controls.size(); ++subject) {
    if (controls[subject].verdict == Verdict::kHolds) sound.push_back(subject);
  }
  const std::vector<Finding> rows =
      find_all(sound.size() * kFaultKinds.size(), 1 - kShareOfControls,
               [&](std::size_t job, const JobProgress& report) {
                 const std::size_t subject = sound[job / kFaultKinds.size()];
                 return under_fault(subjects_[subject], kFaultKinds.at(job % kFaultKinds.size()),
                                    controls[subject], options, report);
               });

  std::vector<Finding> findings;
  for (const Finding& control : controls) {
    findings.push_back(control);
    for (const Finding& row : rows) {
      if (row.algorithm == control.algorithm) findings.push_back(row);
    }
  }
  return findings;
}

}  // namespace gossipsim::stress
