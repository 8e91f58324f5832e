#include "sim/replay/live_demo.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <utility>

#include "sim/replay/agent_edits.hpp"
#include "sim/replay/edits.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/settings/suggestion.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {
namespace {

constexpr std::array kStepKeys{"tau", "step", "rho", "sigma"};
constexpr double kMostSecondsPerRun = 5;

bool has_entries(const Node& edits, const char* key) {
  return edits.has(key) && !edits[key].items.empty();
}

std::shared_ptr<PinnedFiles> files_of(const Node& node) {
  if (node.files) return node.files;
  for (const Node& item : node.items) {
    if (auto files = files_of(item)) return files;
  }
  return nullptr;
}

void edit_network(Node& network, const Node& edits) {
  // A slider moves a law's mean, if it has one, and otherwise replaces the law.
  const auto move_slider = [&](const char* key, const char* mean) {
    if (!edits.has(key)) return;
    Node& law = *network.find(key);
    law.has(mean) ? law.set(mean, edits[key]) : network.set(key, edits[key]);
  };
  move_slider("loss", "probability");
  move_slider("delay", "mean");
}

void add_events(Node& network, const Node& events) {
  if (!network.has("events")) network.set("events", list_node({}));
  std::ranges::copy(events.items, std::back_inserter(network.find("events")->items));
}

// "source: key.path: remark" without its source.
std::string without_place(const std::string& remark) {
  const std::size_t end = remark.find(": ");
  return end == std::string::npos ? remark : remark.substr(end + 2);
}

void multiply_step(Node& step, double factor) {
  for (Node* number :
       step.is_map() ? std::vector{step.find("start"), step.find("end")} : std::vector{&step}) {
    number->text = Node::of_number(factor * number->number()).text;
  }
}

}  // namespace

LiveDemo::LiveDemo(Node scenario, const Catalog& catalog, ReplayRequest request)
    : catalog_(catalog),
      scenario_(std::move(scenario)),
      request_(std::move(request)),
      draw_(draw_shown(scenario_, request_)),
      original_(build_experiment(scenario_, catalog, draw_)) {
  request_.window.most_seconds = kMostSecondsPerRun;
  for (const Algorithm& algorithm : original_.algorithms) {
    if (!algorithm.on_one_machine) algorithms_.push_back(algorithm.label);
  }
  if (algorithms_.empty())
    scenario_["algorithms"].fail("a demo needs an algorithm that runs on a network");
  std::vector<std::string> unsaid;
  for (const std::uint32_t index :
       choose_algorithms(original_, std::exchange(request_.labels, {}), unsaid))
    first_shown_.push_back(original_.algorithms[index].label);
  for (const AlgorithmType& type : catalog.algorithms()) {
    const std::string& name = type.declaration.name;
    if (!type.on_one_machine && refusal_of(type, *original_.model).empty() &&
        std::ranges::count(algorithms_, name) == 0)
      algorithms_.push_back(name);
  }
}

Node LiveDemo::algorithm_for(const std::string& name) const {
  if (std::ranges::count(algorithms_, name) == 0)
    throw InputError("unknown algorithm; " + suggest(name, algorithms_));
  for (const Algorithm& algorithm : original_.algorithms) {
    if (algorithm.label == name && !algorithm.on_one_machine) return algorithm.settings;
  }
  return Node::of_text(name);
}

// Every `auto` is fixed first, so that the other steps do not move to make up for the scaled one.
void LiveDemo::scale_steps(Node& scenario, double factor) const {
  const Experiment unscaled = build_experiment(scenario, catalog_, draw_, {&original_});
  for (std::size_t i = 0; i < unscaled.algorithms.size(); ++i) {
    Node& algorithm = scenario.find("algorithms")->items[i];
    for (const Node& parameter : unscaled.algorithms[i].parameters.items)
      algorithm.set(parameter.key, parameter);
    for (const char* key : kStepKeys) {
      if (Node* step = algorithm.find(key)) multiply_step(*step, factor);
    }
  }
}

// A fault that is added while the run plays must not change its past, as a new `auto` step would.
Node LiveDemo::with_events(Node scenario, const Node& events) const {
  const Experiment before = build_experiment(scenario, catalog_, draw_, {&original_});
  add_events(*scenario.find("network"), events);
  scenario = resolved(scenario);
  const Experiment after = build_experiment(scenario, catalog_, draw_, {&original_});
  for (std::size_t i = 0; i < before.algorithms.size(); ++i) {
    const Node& kept = before.algorithms[i].parameters;
    if (is_same_tree(kept, after.algorithms[i].parameters)) continue;
    for (const std::string& key : before.algorithms[i].automatic_keys)
      scenario.find("algorithms")->items[i].set(key, kept[key]);
  }
  return scenario;
}

Node LiveDemo::resolved(const Node& scenario) const {
  return resolve_scenario(scenario, catalog_, {.files = files_of(scenario_)});
}

std::optional<Graph> LiveDemo::edit_agents(Node& scenario, const Node& edits) const {
  const bool reshapes = has_entries(edits, "graph");
  if (!reshapes && !has_entries(edits, "slow")) return std::nullopt;
  scenario = resolved(scenario);
  const Streams streams{original_.seed, draw_};
  Remarks said_later;
  const auto graph = edits.has("topology")
                         ? std::make_shared<const Graph>(
                               build_graph(scenario["topology"], nullptr, streams, said_later))
                         : original_.model->graph;
  std::optional<Graph> reshaped;
  if (reshapes) {
    if (original_.model->network.law.delay.kind == DelayLaw::Kind::kPerArc && !edits.has("delay"))
      throw InputError("each link has its own delay here; first set one delay for all");
    const Task task = edits.has("topology") ? build_task(scenario["problem"], catalog_, *graph,
                                                         streams, true, said_later)
                                            : Task(*original_.model);
    reshaped = reshape(scenario, *graph, task, edits["graph"]);
  }
  if (has_entries(edits, "slow")) slow_down(scenario, reshaped ? *reshaped : *graph, edits["slow"]);
  return reshaped;
}

LiveDemo::Edited LiveDemo::edited(const Node& edits) const {
  Node scenario = scenario_;
  // They may be of a sweep or a measure that the saved scenario would lack.
  scenario.erase("plots");
  std::vector<Node>& algorithms = scenario.find("algorithms")->items;
  algorithms.clear();
  std::vector<std::string> names =
      edits.has("algorithms") ? std::vector<std::string>() : first_shown_;
  if (const Node* chosen = edits.find("algorithms"))
    std::ranges::transform(chosen->items, std::back_inserter(names), &Node::text);
  for (const std::string& name : names) algorithms.push_back(algorithm_for(name));
  if (edits.has("topology"))
    switch_topology(scenario, *original_.model->graph, edits["topology"].text);
  if (edits.has("selection")) scenario.set("neighbor_selection", edits["selection"]);
  std::optional<Graph> look = edit_agents(scenario, edits);
  edit_network(*scenario.find("network"), edits);
  scenario = resolved(scenario);
  if (has_entries(edits, "events")) scenario = with_events(std::move(scenario), edits["events"]);
  if (edits.has("step") && edits["step"].number() != 1)
    scale_steps(scenario, edits["step"].number());
  return {std::move(scenario), std::move(look)};
}

std::string LiveDemo::rerun(const std::string& edits) const {
  const std::size_t agents = original_.model->graph->agents();
  const Node checked = read_edits(edits, agents);
  const auto [scenario, look] = edited(checked);
  const Experiment experiment = build_experiment(scenario, catalog_, draw_, {&original_});
  // Nobody has the edited scenario before them, so a place in it would only confuse.
  std::vector<std::string> warnings = experiment.remarks.warnings;
  for (std::string& warning : warnings) warning = without_place(warning);
  for (const Algorithm& algorithm : experiment.algorithms) {
    const bool has_step = std::ranges::any_of(
        kStepKeys, [&](const char* key) { return algorithm.parameters.has(key); });
    if (!has_step && checked.has("step") && checked["step"].number() != 1)
      warnings.push_back(algorithm.label + " has no step size to change");
    if (checked.has("selection") && !algorithm.turns_to_one_neighbor)
      warnings.push_back(algorithm.label +
                         " calls no single neighbour, so it ignores whom to call");
  }
  const LinkLaw& law = experiment.model->network.law;
  const Json live{{"algorithms", algorithms_},
                  {"topologies", topologies_on_offer(agents)},
                  {"selections", selections_on_offer()},
                  {"reshapes", can_reshape(*experiment.model->graph)},
                  {"edits", node_to_json(checked)},
                  {"loss", law.loss.probability},
                  {"delay", law.delay.mean},
                  {"warnings", warnings},
                  {"scenario", to_yaml(scenario)}};
  std::vector<std::string> notes;
  return replay_data(scenario, experiment, request_, live, notes, look ? &*look : nullptr);
}

}  // namespace gossipsim
