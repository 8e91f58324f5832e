#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "sim/cli/commands.hpp"
#include "sim/cli/console.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/study/description.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {
namespace {

using Rows = std::vector<std::vector<std::string>>;

Json as_json(const Study& study) {
  const Experiment& experiment = study.experiment;
  Json json{{"name", study.scenario["name"].text}};
  json.update(describe_graph(*experiment.model->graph));
  json.update(describe_problem(experiment));
  json["problem"] = json["type"];
  json.erase("type");
  json["optimum"] = json["objective"] = nullptr;
  if (experiment.optimum) {
    json.update(describe_optimum(*experiment.optimum));
    json["optimum"] = json["x"];
    json.erase("x");
  }
  for (const Algorithm& algorithm : experiment.algorithms) {
    json["algorithms"].push_back(describe_algorithm(algorithm));
  }
  json["notes"] = experiment.remarks.notes;
  json["warnings"] = experiment.remarks.warnings;
  return json;
}

void add_optimum(Rows& rows, const Optimum& optimum) {
  const std::span<const double> shown(optimum.x.data(), std::min<std::size_t>(optimum.x.size(), 5));
  rows.push_back({"optimum", fmt::format("[{:.6g}{}]", fmt::join(shown, ", "),
                                         shown.size() < optimum.x.size() ? ", ..." : "")});
  rows.push_back({"objective", fmt::format("{:.12g}", optimum.objective)});
  rows.push_back(
      {"certificate", fmt::format("{}: objective within {:.1e}, x within {:.1e}",
                                  optimum.certificate, optimum.gap_bound, optimum.distance_bound)});
}

void print_description(const Study& study) {
  const Experiment& experiment = study.experiment;
  const Json graph = describe_graph(*experiment.model->graph);
  Rows rows{{"scenario", study.scenario["name"].text},
            {"graph", fmt::format("{} agents, {} edges, degrees from {} to {}",
                                  graph["agents"].dump(), graph["edges"].dump(),
                                  graph["min_degree"].dump(), graph["max_degree"].dump())},
            {"problem", fmt::format("{}, dimension {}", experiment.model->problem_type,
                                    experiment.model->objective->dimension())}};
  if (const auto& data = experiment.model->data) {
    rows.push_back({"data", fmt::format("{} rows, {} features, {} non-zeros", data->rows(),
                                        data->features(), data->nonzeros())});
  }
  if (experiment.optimum) add_optimum(rows, *experiment.optimum);
  for (const Algorithm& algorithm : experiment.algorithms) {
    const std::string type = algorithm.label == algorithm.type ? "" : " (" + algorithm.type + ")";
    rows.push_back({"algorithm", fmt::format("{}{} {}", algorithm.label, type,
                                             to_inline_yaml(algorithm.parameters))});
  }
  const std::uint64_t cap = experiment.stop.budget.steps;
  rows.push_back(
      {"stop", to_inline_yaml(study.scenario["stop"]) +
                   (cap == kUnlimited ? "" : fmt::format(", or at the cap of {} events", cap))});
  print_table(rows, "<<");
}

}  // namespace

void check_command(const ScenarioOptions& scenario, bool as_json_object) {
  Remarks on_reading;
  const Study study(load_scenario(scenario.file, scenario.sets, on_reading));
  print_remarks(on_reading, true);
  print_remarks(study.experiment.remarks, true);
  if (as_json_object) {
    fmt::print("{}", json_text(as_json(study)));
  } else {
    print_description(study);
  }
}

}  // namespace gossipsim
