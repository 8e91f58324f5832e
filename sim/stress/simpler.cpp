#include "sim/stress/simpler.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/support/stable_order.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/replay/agent_edits.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/stress/faults.hpp"
#include "sim/stress/small_networks.hpp"

namespace gossipsim::stress {
namespace {

constexpr std::size_t kMostSingleRemovals = 12;

Node& network_in(Node& scenario) { return *scenario.find("network"); }

bool states(const Node& map, const char* key) { return map.has(key) && !map[key].is_default; }

std::vector<ScriptedFault> outages_in(const Node& events) {
  std::vector<ScriptedFault> outages;
  std::map<std::string, std::size_t> open;
  for (const auto place :
       order_by(events.items, [](const Node& event) { return event["time"].number(); })) {
    const Node& action = events.items[place].items.back();
    if (is_leave_or_join(events.items[place])) {
      outages.push_back({"events", {place}});
      continue;
    }
    const bool is_of_partition = action.key == "partition" || action.key == "heal";
    const auto [entry, begins] =
        open.try_emplace(is_of_partition ? "" : to_inline_yaml(action), outages.size());
    if (begins) outages.push_back({"events"});
    outages[entry->second].places.push_back(place);
    if (!begins) open.erase(entry);
  }
  return outages;
}

void add_reshaped(std::vector<Node>& scenarios, const Specimen& specimen,
                  std::vector<Node> changes) {
  try {
    Node scenario = specimen.scenario;
    reshape(scenario, specimen.graph(), specimen.model(), list_node(std::move(changes)));
    scenarios.push_back(std::move(scenario));
  } catch (const InputError&) {
    // That would split the network.
    return;
  }
}

}  // namespace

std::vector<ScriptedFault> scripted_faults(const Node& scenario) {
  const Node& network = scenario["network"];
  std::vector<ScriptedFault> faults;
  if (network.has("events")) faults = outages_in(network["events"]);
  for (const char* list : {"links", "messages"}) {
    for (std::size_t place = 0; network.has(list) && place < network[list].items.size(); ++place)
      faults.push_back({list, {place}});
  }
  return faults;
}

Node without(Node scenario, std::span<const ScriptedFault> faults) {
  Node& network = network_in(scenario);
  for (const ScriptedFault& fault : faults) {
    for (const std::size_t place : fault.places) network.find(fault.list)->items[place] = {};
  }
  for (Node& entry : network.items)
    std::erase_if(entry.items, [](const Node& item) { return item.kind == Node::Kind::kNull; });
  drop_leftovers(scenario);
  return scenario;
}

std::vector<Node> with_a_fault_less(const Node& scenario) {
  std::vector<Node> lesser;
  for (const char* law : {"delay", "loss", "link_failures", "agent_failures"}) {
    if (states(scenario["network"], law)) network_in(lesser.emplace_back(scenario)).erase(law);
  }
  if (scenario.has("adversary")) lesser.emplace_back(scenario).erase("adversary");
  if (Node even = without_fault(scenario, FaultKind::kStraggler); !is_same_tree(even, scenario))
    lesser.push_back(std::move(even));
  for (const ScriptedFault& fault : scripted_faults(scenario))
    lesser.push_back(without(scenario, {&fault, 1}));
  return lesser;
}

std::size_t count_of_faults(const Node& scenario) {
  const Node* failures = scenario["network"].find("agent_failures");
  return with_a_fault_less(scenario).size() -
         (failures != nullptr && !failures->has("mean_up") ? 1 : 0);
}

std::vector<Node> with_one_fateful_message(const Specimen& specimen, FaultKind kind) {
  std::vector<std::pair<const char*, Node>> fates;
  if (kind == FaultKind::kLoss || kind == FaultKind::kMixed)
    fates.emplace_back("lost", Node::of_scalar("true"));
  if (kind == FaultKind::kDelay || kind == FaultKind::kMixed)
    fates.emplace_back("delay", Node::of_number(tidy(5 * unit_of(specimen.model()))));
  Node pair = without_fault(on_a_path(specimen, 2), FaultKind::kMixed);
  pair.erase("seed");
  std::vector<Node> scenarios;
  for (const auto& fate : fates) {
    for (const char* number : {"1", "2", "3"}) {
      for (const auto& [from, to] : {std::pair("1", "2"), std::pair("2", "1")}) {
        network_in(scenarios.emplace_back(pair))
            .set("messages", list_node({map_node({{"from", Node::of_text(from)},
                                                  {"to", Node::of_text(to)},
                                                  {"number", Node::of_scalar(number)},
                                                  fate})}));
      }
    }
  }
  return scenarios;
}

std::vector<Node> with_plainer_settings(const Specimen& specimen) {
  const Node& scenario = specimen.scenario;
  const Node& network = scenario["network"];
  std::vector<Node> plainer;
  const auto next = [&]() -> Node& { return plainer.emplace_back(scenario); };
  for (const char* key : {"delay", "loss", "link_failures", "agent_failures", "links", "events",
                          "messages", "fifo", "aware", "bandwidth", "uplink"}) {
    if (states(network, key)) network_in(next()).erase(key);
  }
  for (const char* key : {"compute", "neighbor_selection", "clocks", "seed", "adversary"}) {
    if (states(scenario, key)) next().erase(key);
  }
  plainer.push_back(without_fault(scenario, FaultKind::kStraggler));
  if (network.has("links")) {
    Node& everywhere = network_in(next());
    for (const Node& law : network["links"].items[0].items) everywhere.set(law.key, law);
    for (const char* key : {"between", "links"}) everywhere.erase(key);
  }
  const LinkLaw& law = specimen.model().network.law;
  if (!network["delay"].is_scalar())
    network_in(next()).set("delay", Node::of_number(tidy(law.delay.mean)));
  if (!network["loss"].is_scalar())
    network_in(next()).set("loss", Node::of_number(law.loss.probability));
  next().set("problem", plain_problem(specimen, specimen.graph().agents()));
  return plainer;
}

std::vector<Node> transplanted(const Specimen& specimen) {
  std::vector<Node> moved;
  for (std::size_t agents = 2; agents <= 3 && agents < specimen.graph().agents(); ++agents) {
    Node scenario = on_a_path(specimen, agents);
    if (Node* events = network_in(scenario).find("events")) {
      for (Node& event : events->items) {
        Node& action = event.items.back();
        if (action.key == "partition") action.items = {Node::of_text("1")};
        if (action.key.starts_with("agent"))
          action.text = std::to_string(1 + agent_named(specimen.graph(), action) % agents);
      }
    }
    for (const char* seed : {"1", "2", "3"})
      moved.emplace_back(scenario).set("seed", Node::of_scalar(seed));
  }
  return moved;
}

std::vector<Node> with_smaller_graphs(const Specimen& specimen) {
  const Graph& graph = specimen.graph();
  std::vector<Node> smaller;
  if (!can_reshape(graph) || graph.agents() <= 2) return smaller;
  const auto id = [&graph](AgentIndex agent) { return Node::of_text(graph.id(agent)); };
  const auto removal = [&](AgentIndex agent) { return map_node({{"remove_agent", id(agent)}}); };
  const std::vector<AgentIndex> order = outward_from(graph, 0);
  for (std::size_t count = order.size() / 2; count > 1; count /= 2) {
    std::vector<Node> changes;
    for (const AgentIndex agent : std::span(order).last(count)) changes.push_back(removal(agent));
    add_reshaped(smaller, specimen, std::move(changes));
  }
  for (std::size_t i = 0; i < std::min(order.size(), kMostSingleRemovals); ++i)
    add_reshaped(smaller, specimen, {removal(order[order.size() - 1 - i])});
  for (ArcIndex arc = 0; graph.agents() <= kMostSingleRemovals && arc < graph.arcs(); ++arc) {
    if (arc < graph.reverse(arc))
      add_reshaped(
          smaller, specimen,
          {map_node({{"remove_link", list_node({id(graph.source(arc)), id(graph.target(arc))})}})});
  }
  return smaller;
}

std::vector<Node> with_earlier_faults(const Specimen& specimen) {
  const Network& network = specimen.model().network;
  std::vector<Node> earlier;
  for (const auto& [key, spells] : {std::pair("link_failures", network.link_failures),
                                    std::pair("agent_failures", network.agent_failures)}) {
    if (!spells) continue;
    const double brief = tidy(std::max(spells->mean_down, 4 * network.law.delay.mean));
    if (2 * brief < spells->mean_up)
      network_in(earlier.emplace_back(specimen.scenario))
          .find(key)
          ->set("mean_up", Node::of_number(brief));
  }
  const double unit = unit_of(specimen.model());
  for (const double start : {0.5 * unit, unit, 2 * unit}) {
    if (network.script.empty() || network.script[0].time <= 2.5 * unit) break;
    for (Node& event : network_in(earlier.emplace_back(specimen.scenario)).find("events")->items)
      event.set("time", Node::of_number(std::max(
                            0.0, event["time"].number() - network.script[0].time + start)));
  }
  return earlier;
}

std::vector<Node> with_shorter_outages(const Specimen& specimen) {
  std::vector<Node> shorter;
  const Node* events = specimen.scenario["network"].find("events");
  if (events == nullptr) return shorter;
  for (const ScriptedFault& outage : outages_in(*events)) {
    const double down = events->items[outage.places.front()]["time"].number();
    const double length = events->items[outage.places.back()]["time"].number() - down;
    if (length <= 4 * unit_of(specimen.model())) continue;
    network_in(shorter.emplace_back(specimen.scenario))
        .find("events")
        ->items[outage.places.back()]
        .set("time", Node::of_number(down + length / 3));
  }
  return shorter;
}

std::vector<Node> with_rounder_numbers(const Node& scenario) {
  std::vector<Node> rounder;
  const Node& network = scenario["network"];
  for (const auto& [list, key] : {std::pair("events", "time"), std::pair("messages", "delay")}) {
    for (std::size_t place = 0; network.has(list) && place < network[list].items.size(); ++place) {
      const Node* number = network[list].items[place].find(key);
      std::set<double> tried;
      for (int digits = 1; number != nullptr && digits <= 4; ++digits) {
        const double round = tidy(number->number(), digits);
        if (round == number->number()) break;
        // A repair must stay after its failure.
        const auto is_passed = [&](const Node& other) {
          const Node* time = other.find("time");
          return time != nullptr && time != number &&
                 (time->number() - round) * (time->number() - number->number()) <= 0;
        };
        if (tried.insert(round).second && std::ranges::none_of(network[list].items, is_passed))
          network_in(rounder.emplace_back(scenario))
              .find(list)
              ->items[place]
              .set(key, Node::of_number(round));
      }
    }
  }
  return rounder;
}

}  // namespace gossipsim::stress
