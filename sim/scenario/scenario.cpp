#include "sim/scenario/scenario.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <string_view>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/scenario/activation.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/compute.hpp"
#include "sim/scenario/network.hpp"
#include "sim/scenario/option_keys.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/run_rules.hpp"
#include "sim/scenario/sweep_values.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/scenario/tuning_keys.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/choices.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_reader.hpp"

namespace gossipsim {
namespace {

constexpr double kMaxReplications = 1e9;
constexpr std::size_t kMaxScenarioBytes = std::size_t{4} << 20;

Shape algorithm_shape(const Catalog& catalog) {
  Shape choice = choice_of(catalog.algorithms());
  for (std::size_t i = 0; i < choice.variants.size(); ++i) {
    Variant& variant = choice.variants[i];
    for (const Key& key : option_keys(catalog.algorithms()[i])) variant.keys.push_back(key);
    variant.keys.insert(variant.keys.begin(),
                        defaulted("label", shape::text(), variant.name, "its name in the results"));
    add_tuning_key(variant);
  }
  return choice;
}

Shape plot_shape() {
  return shape::record({required("x", shape::text(), "the horizontal axis"),
                        required("y", shape::text(), "the vertical axis"),
                        optional("value", shape::text(), "the colour of a heat map")});
}

// The sweep would otherwise overwrite what --set has just put at this path.
void hold_swept_key(Node& written, std::string_view path, Remarks& remarks) {
  Node* sweep = written.find("sweep");
  const Node* value = find_path(written, path);
  if (sweep == nullptr || value == nullptr) return;
  for (Node& entry : sweep->items) {
    if (find_path(written, entry.key) == value) {
      Node held(Node::Kind::kList, value->origin);
      held.items = {*value};
      held.key = entry.key;
      entry = held;
      remarks.notes.push_back(fmt::format("--set holds the swept key {} at one value", entry.key));
    } else if (path.starts_with(entry.key + ".")) {
      value->fail(fmt::format(
          "the sweep replaces all of {}; to set this inside it, use --set sweep.{}=[VALUE]",
          entry.key, path));
    }
  }
}

void refuse_repeated_labels(const Node& algorithms) {
  std::set<std::string> labels;
  for (const Node& algorithm : algorithms.items) {
    const Node& label = algorithm["label"];
    if (!labels.insert(label.text).second) {
      label.fail(fmt::format("two algorithms are labelled {}; give each its own \"label\"",
                             quote(label.text)));
    }
  }
}

void mark_default_awareness(Node& scenario) {
  Node& network = *scenario.find("network");
  Node* aware = network.find("aware");
  if (aware == nullptr || aware->boolean() != is_aware_by_default(scenario)) return;
  aware->is_default = true;
  network.is_default = std::ranges::all_of(network.items, &Node::is_default);
}

// Release 1 had no choice of `resend`.
void default_to_resending_always(Node& scenario, const Node& written) {
  std::vector<Node>& algorithms = scenario.find("algorithms")->items;
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    Node* resend = algorithms[i].find("resend");
    if (resend != nullptr && !written["algorithms"].items[i].has("resend")) resend->text = "always";
    if (resend != nullptr) resend->is_default = resend->text == "always";
  }
}

}  // namespace

Rules rules_of(const Node& scenario) { return {static_cast<int>(scenario["behavior"].count())}; }

Shape scenario_shape(const Catalog& catalog) {
  return shape::record({
      optional("name", shape::text(), "names the results; else the file's stem"),
      optional("lesson",
               shape::record({optional("caption", shape::text(), "what the replay shows"),
                              optional("question", shape::text(), "what to ask the class")}),
               "text for replay and demo"),
      defaulted("seed", shape::count(0), "1", "fixes every random draw"),
      defaulted("replications", shape::count(1, kMaxReplications), "1", "runs per algorithm"),
      defaulted("resample", shape::boolean(), "false",
                "draw the graph and the data again for each replication"),
      optional("topology", topology_shape(catalog.given_graph()),
               "the graph; one-machine solvers need none"),
      defaulted("problem", problem_shape(catalog), "quadratic", "what the agents minimize"),
      defaulted("clocks", clocks_shape(), "poisson", "when agents wake"),
      optional("compute", compute_shape(), "how long a primal step takes; else no time"),
      defaulted("neighbor_selection", selection_shape(), "uniform", "whom a waking agent turns to"),
      defaulted("network", network_shape(), "{}", "what befalls messages"),
      optional("adversary", adversary_shape(catalog.attacks()), "agents that lie"),
      required("algorithms", shape::list(algorithm_shape(catalog), {1}), "the methods to compare"),
      optional("tune", tuning_shape(), "search every auto step for the best, before the runs"),
      defaulted("stop", stop_shape(), "{time: 100}", "the first limit reached ends a run"),
      defaulted("record", record_shape(), "{}", "what is written"),
      optional("plots", shape::list(plot_shape()), "the figures; else the usual ones"),
      defaulted("behavior", shape::count(1, kNewestBehavior), std::to_string(kNewestBehavior),
                "the release by whose rules runs are made and judged"),
      optional("sweep", sweep_shape(), "values to try, by key path; every combination is a point"),
  });
}

Node read_scenario(const std::filesystem::path& file, const std::vector<std::string>& set_options,
                   Remarks& remarks) {
  return parse_scenario(read_text_file(file, remarks, kMaxScenarioBytes), set_options, remarks);
}

Node parse_scenario(const TextFile& text, const std::vector<std::string>& set_options,
                    Remarks& remarks) {
  return with_options(parse_yaml(text), set_options, remarks);
}

Node with_options(Node written, const std::vector<std::string>& set_options, Remarks& remarks) {
  if (!written.is_map())
    written.fail("a scenario is a map with keys such as topology and algorithms");
  for (const std::string& option : set_options) {
    apply_set_option(written, option);
    hold_swept_key(written, trim(std::string_view(option).substr(0, option.find('='))), remarks);
  }
  return written;
}

ScenarioPlace ScenarioPlace::of(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  return {file.parent_path(), is_utf8(stem) && !stem.empty() ? stem : "scenario"};
}

Node resolve_scenario(const Node& written, const Catalog& catalog, const ScenarioPlace& place) {
  Node named = written;
  if (!named.has("name")) named.set("name", Node::of_text(place.name));
  Node scenario = resolve(named, catalog.shape(), place.folder, place.files);
  refuse_repeated_labels(scenario["algorithms"]);
  if (!rules_of(scenario).resends_on_request) default_to_resending_always(scenario, written);
  mark_default_awareness(scenario);
  Node& record = *scenario.find("record");
  if (!record.has("by")) {
    record.set("by", Node::of_text(default_axis(scenario["stop"])));
    // In the declared order, so that resolving the result again gives the same text.
    std::rotate(record.items.begin() + 1, record.items.end() - 1, record.items.end());
  }
  record.is_default = false;  // Whether `by` was written must not matter.
  return scenario;
}

}  // namespace gossipsim
