#include "sim/study/planning.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include <fmt/format.h>
#include <zlib.h>

#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"
#include "sim/results/csv.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/study/description.hpp"
#include "sim/study/plots.hpp"
#include "sim/study/sample_grid.hpp"
#include "sim/theory/expected_error.hpp"

namespace gossipsim {
namespace {

// Against accidents, not forgery.
std::string digest(std::istream&& stream) {
  std::vector<char> block(1 << 16);
  uLong crc = 0;
  std::uint64_t size = 0;
  while (stream.read(block.data(), std::ssize(block)) || stream.gcount() > 0) {
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(block.data()), stream.gcount());
    size += stream.gcount();
  }
  return fmt::format("{}-{:08x}", size, crc);
}

// A study is the same wherever its files lie, so a path stands for its place among the inputs.
void number_paths(Node& node, const std::vector<std::string>& files) {
  if (node.is_path) node.text = std::to_string(std::ranges::find(files, node.text) - files.begin());
  for (Node& item : node.items) number_paths(item, files);
}

// So that what release 1 saved is known for the same study.
void drop_keys_that_release_1_lacked(Node& node) {
  std::erase_if(node.items, [](const Node& entry) {
    const std::string setting = entry.key + "=" + entry.text;
    return setting == "behavior=1" || setting == "gain=auto" || setting == "resend=always" ||
           setting == "hold=0";
  });
  for (Node& item : node.items) drop_keys_that_release_1_lacked(item);
}

void add_identity(Json& summary, const Sweep& sweep) {
  Node placeless = sweep.saved();
  if (behavior_of(placeless) == Behavior::kRelease1) {
    drop_keys_that_release_1_lacked(placeless);
  } else {
    placeless.set("behavior", Node::of_number(static_cast<int>(Behavior::kCurrent)));
  }
  number_paths(placeless, sweep.input_files());
  summary["scenario_digest"] = digest(std::istringstream(node_to_json(placeless).dump()));
  summary["inputs"] = Json::array();
  for (const std::filesystem::path file : sweep.input_files()) {
    summary["inputs"].push_back(
        {{"file", file.filename().string()},
         {"digest", is_regular_file(file) ? digest(std::ifstream(file, std::ios::binary)) : ""}});
  }
}

void add_new(std::vector<std::string>& known, const std::vector<std::string>& more) {
  constexpr std::size_t kMost = 40;
  for (const std::string& text : more) {
    if (known.size() > kMost || std::ranges::count(known, text) > 0) continue;
    known.push_back(known.size() < kMost ? text : "later points have more of these");
  }
}

void add_expectation(PlannedStudy& study, const Experiment& experiment, std::size_t point,
                     const Node& key, Depth depth) {
  for (const Algorithm& algorithm : experiment.algorithms) {
    if (const auto unmet = unmet_conditions(experiment, algorithm); !unmet.empty()) {
      add_new(study.remarks.warnings,
              {key.located(fmt::format("no exact expectation for {}, which needs {}",
                                       quote(algorithm.label), fmt::join(unmet, "; ")))});
    } else if (depth == Depth::kRun) {
      std::string& table = study.plan.expected;
      if (table.empty()) table = "point,algorithm,time,error\n";
      const std::vector<double> times = SampleGrid(experiment).positions();
      const std::vector<double> errors = expected_error(experiment, algorithm, times);
      for (std::size_t i = 0; i < times.size(); ++i)
        table +=
            fmt::format("{},{},{},{}\n", point, csv_text(algorithm.label), times[i], errors[i]);
    }
  }
}

Json plan_point(PlannedStudy& study, const Sweep& sweep, Experiments& experiments,
                std::uint32_t index, Depth depth) {
  const Node scenario = sweep.scenario(index);
  const auto experiment = sweep.at_point(index, [&] {
    check_redraws(scenario);
    return experiments.inspect(index, scenario);
  });
  add_new(study.remarks.notes, experiment->remarks.notes);
  add_new(study.remarks.warnings, experiment->remarks.warnings);
  if (const Node& key = scenario["record"]["expected"]; key.boolean())
    add_expectation(study, *experiment, index, key, depth);
  for (const Algorithm& algorithm : experiment->algorithms)
    study.largest_run_bytes = std::max(study.largest_run_bytes, algorithm.memory);
  if (index == 0 && depth == Depth::kRun && scenario.has("topology"))
    study.plan.summary["drawing"] = describe_drawing(*experiment->model->graph);

  Json point{{"point", index}, {"values", Json::object()}};
  const std::vector<std::string> keys = sweep.keys();
  const std::vector<Node> labels = sweep.labels(index);
  for (std::size_t i = 0; i < keys.size(); ++i) point["values"][keys[i]] = node_to_json(labels[i]);
  point.update(describe_experiment(scenario, *experiment, !keys.empty()));
  return point;
}

}  // namespace

PlannedStudy plan_study(const Sweep& sweep, Experiments& experiments, Depth depth) {
  PlannedStudy study{{.summary = {{"format", kResultsFormat},
                                  {"program", "gossipsim"},
                                  {"version", GOSSIPSIM_VERSION}},
                      .scenario = to_yaml(sweep.saved())}};
  Json& summary = study.plan.summary;
  const Node first = sweep.scenario(0);
  for (const char* key : {"name", "seed", "replications", "resample", "stop", "record"})
    summary[key] = node_to_json(first[key]);
  summary["behavior"] = behavior_of(first);
  summary["swept"] = sweep.keys();
  for (const char* key :
       {"scenario_digest", "inputs", "measures", "plots", "notes", "warnings", "points", "drawing"})
    summary[key] = nullptr;

  Json points = Json::array();
  std::vector<std::string> measures;
  for (std::uint32_t index = 0; index < sweep.points(); ++index) {
    points.push_back(plan_point(study, sweep, experiments, index, depth));
    add_new(measures, points.back()["measures"]);
  }
  add_identity(summary, sweep);  // Only now, or a file past the size limit would be read whole.
  summary["stop"] = points[0]["stop"];
  summary["points"] = std::move(points);
  summary["measures"] = measures;
  summary["notes"] = study.remarks.notes;
  summary["warnings"] = study.remarks.warnings;
  summary["plots"] = choose_plots(first.find("plots"), summary);
  first["replications"].blamed_for([&] {
    check_memory(8 * static_cast<double>(study.plan.order().runs()), "keeping track of these runs");
  });
  return study;
}

}  // namespace gossipsim
