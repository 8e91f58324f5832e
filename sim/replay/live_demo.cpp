#include "sim/replay/live_demo.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include "sim/scenario/catalog.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/suggestion.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

constexpr std::array kStepKeys{"tau", "step", "rho", "sigma"};
constexpr double kMostSecondsPerRun = 5;
constexpr std::size_t kMostAgentsForComplete = 100;

std::vector<std::string> other_topologies(std::size_t agents) {
  std::vector<std::string> names{"ring", "path", "star", "tree"};
  const std::size_t side = std::llround(std::sqrt(agents));
  if (side * side == agents) names.emplace_back("grid");
  if (agents > 4) names.emplace_back("regular");
  if (agents <= kMostAgentsForComplete) names.emplace_back("complete");
  return names;
}

Shape edits_shape(std::size_t agents) {
  Shape events = events_shape();
  events.range.high = 500;
  return shape::record(
      {optional("algorithms", shape::list(shape::text(), {1, 2}), ""),
       optional("topology", shape::word(other_topologies(agents)), ""),
       optional("loss", shape::probability(), ""), optional("delay", shape::number({0, 1e6}), ""),
       optional("step", shape::number({1e-3, 1e3}), ""), optional("events", events, "")});
}

// What named the old graph's links cannot apply to the new one.
void switch_topology(Node& scenario, const std::string& type, std::size_t agents) {
  apply_set_option(scenario, fmt::format("topology={{type: {}, agents: {}{}}}", type, agents,
                                         type == "regular" ? ", degree: 4" : ""));
  Node& network = *scenario.find("network");
  network.erase("links");
  if (Node* events = network.find("events")) {
    std::erase_if(events->items,
                  [](const Node& event) { return event.has("link_down") || event.has("link_up"); });
  }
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
  if (!edits.has("events") || edits["events"].items.empty()) return;
  if (!network.has("events")) network.set("events", {Node::Kind::kList, {}});
  std::ranges::copy(edits["events"].items, std::back_inserter(network.find("events")->items));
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

LiveDemo::LiveDemo(Node scenario, const Catalog& catalog)
    : catalog_(catalog),
      scenario_(std::move(scenario)),
      original_(build_experiment(scenario_, catalog)) {
  for (const Algorithm& algorithm : original_.algorithms) {
    if (!algorithm.on_one_machine) algorithms_.push_back(algorithm.label);
  }
  if (algorithms_.empty())
    scenario_["algorithms"].fail("a demo needs an algorithm that runs on a network");
  first_shown_.assign(algorithms_.begin(),
                      algorithms_.begin() + std::min<std::ptrdiff_t>(std::ssize(algorithms_), 2));
  for (const AlgorithmType& type : catalog.algorithms()) {
    const std::string& name = type.declaration.name;
    if (!type.on_one_machine && type.objection(*original_.model).empty() &&
        std::ranges::count(algorithms_, name) == 0)
      algorithms_.push_back(name);
  }
}

Node LiveDemo::algorithm_for(const std::string& name) const {
  if (std::ranges::count(algorithms_, name) == 0)
    throw InputError("unknown algorithm; " + suggest(name, algorithms_));
  for (const Node& algorithm : scenario_["algorithms"].items) {
    if (algorithm["label"].text == name) return algorithm;
  }
  return Node::of_text(name);
}

// Every `auto` is fixed first, so that the other steps do not move to make up for the scaled one.
void LiveDemo::scale_steps(Node& scenario, double factor) const {
  const Experiment unscaled = build_experiment(scenario, catalog_, 0, &original_);
  for (std::size_t i = 0; i < unscaled.algorithms.size(); ++i) {
    Node& algorithm = scenario.find("algorithms")->items[i];
    for (const Node& parameter : unscaled.algorithms[i].parameters.items)
      algorithm.set(parameter.key, parameter);
    for (const char* key : kStepKeys) {
      if (Node* step = algorithm.find(key)) multiply_step(*step, factor);
    }
  }
}

Node LiveDemo::edited(const Node& edits) const {
  Node scenario = scenario_;
  std::vector<Node>& algorithms = scenario.find("algorithms")->items;
  algorithms.clear();
  std::vector<std::string> names =
      edits.has("algorithms") ? std::vector<std::string>() : first_shown_;
  if (const Node* chosen = edits.find("algorithms"))
    std::ranges::transform(chosen->items, std::back_inserter(names), &Node::text);
  for (const std::string& name : names) algorithms.push_back(algorithm_for(name));
  if (edits.has("topology"))
    switch_topology(scenario, edits["topology"].text, original_.model->graph->agents());
  edit_network(*scenario.find("network"), edits);
  scenario = resolve_scenario(scenario, catalog_, {});
  if (edits.has("step") && edits["step"].number() != 1)
    scale_steps(scenario, edits["step"].number());
  return scenario;
}

std::string LiveDemo::rerun(const std::string& edits) const {
  const std::size_t agents = original_.model->graph->agents();
  const Origin origin{std::make_shared<const std::string>("edit")};
  if (!Json::accept(edits)) throw InputError("the edits are not JSON");
  const Node checked = resolve(parse_yaml_value(edits, origin), edits_shape(agents), {});
  const Node scenario = edited(checked);
  const Experiment experiment = build_experiment(scenario, catalog_, 0, &original_);
  // Nobody has the edited scenario before them, so a place in it would only confuse.
  std::vector<std::string> warnings = experiment.remarks.warnings;
  for (std::string& warning : warnings) warning = without_place(warning);
  for (const Algorithm& algorithm : experiment.algorithms) {
    const bool has_step = std::ranges::any_of(
        kStepKeys, [&](const char* key) { return algorithm.parameters.has(key); });
    if (!has_step && checked.has("step") && checked["step"].number() != 1)
      warnings.push_back(algorithm.label + " has no step size to change");
  }
  const LinkLaw& law = experiment.model->network.law;
  const Json live{{"algorithms", algorithms_},    {"topologies", other_topologies(agents)},
                  {"loss", law.loss.probability}, {"delay", law.delay.mean},
                  {"warnings", warnings},         {"scenario", to_yaml(scenario)}};
  std::vector<std::string> notes;
  return replay_data(scenario, experiment, {.window = {.most_seconds = kMostSecondsPerRun}}, live,
                     notes);
}

}  // namespace gossipsim
