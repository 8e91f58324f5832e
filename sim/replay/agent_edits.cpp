#include "sim/replay/agent_edits.hpp"

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/quadratic.hpp"
#include "core/support/stable_order.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/replay/sketch.hpp"
#include "sim/replay/stage.hpp"
#include "sim/scenario/activation.hpp"
#include "sim/scenario/compute.hpp"
#include "sim/scenario/per_agent.hpp"

namespace gossipsim {
namespace {

// What was drawn at random would be drawn anew for other agents.
void write_out_costs(Node& problem, const Task& task) {
  const auto* costs = dynamic_cast<const QuadraticProblem*>(task.problem.get());
  const bool is_average = problem.type() == "average";
  if (costs == nullptr || (!is_average && problem.type() != "quadratic")) return;
  const std::size_t dimension = costs->dimension();
  std::vector<Node> centers;
  centers.reserve(costs->agents());
  for (std::size_t agent = 0; agent < costs->agents(); ++agent) {
    const auto center = std::span(costs->centers()).subspan(agent * dimension, dimension);
    centers.push_back(dimension == 1 ? Node::of_number(center[0]) : number_list(center));
  }
  problem.set(is_average ? "values" : "center", list_node(std::move(centers)));
  if (!is_average) problem.set("curvature", number_list(costs->curvatures()));
}

// Those that differ between agents, as opposed to a number or a rule such as `{type: degree}`.
std::vector<Node*> per_agent_settings(Node& scenario) {
  const std::initializer_list<std::pair<const char*, const char*>> keys{
      {"clocks", "rate"},    {"clocks", "period"},     {"clocks", "probability"},
      {"compute", "mean"},   {"compute", "max"},       {"network", "uplink"},
      {"problem", "center"}, {"problem", "curvature"}, {"problem", "values"}};
  std::vector<Node*> settings;
  if (Node& problem = *scenario.find("problem"); problem.type() == "dispatch") {
    for (const char* key : {"quadratic", "linear", "min", "max", "demand"}) {
      if (problem.has(key) && !problem[key].is_scalar()) settings.push_back(problem.find(key));
    }
  }
  for (const auto& [section, key] : keys) {
    Node* setting = scenario.has(section) ? scenario.find(section)->find(key) : nullptr;
    if (setting == nullptr || setting->is_scalar()) continue;
    if (!setting->has("type") || setting->type() != "degree") settings.push_back(setting);
  }
  return settings;
}

// Per-agent settings become lists, and partitions name the new agents. `ancestors` has, for each
// agent of `after`, the one of `before` whose part it takes.
void hand_down(Node& scenario, const Graph& before, const Graph& after,
               const std::vector<AgentIndex>& ancestors) {
  for (Node* setting : per_agent_settings(scenario)) {
    const std::vector<const Node*> old_values = per_agent_nodes(*setting, before);
    std::vector<Node> values;
    values.reserve(ancestors.size());
    for (const AgentIndex ancestor : ancestors) values.push_back(*old_values[ancestor]);
    setting->kind = Node::Kind::kList;
    setting->items = list_node(std::move(values)).items;
  }
  Node* events = scenario.find("network")->find("events");
  if (events == nullptr) return;
  for (Node& event : events->items) {
    Node* side = event.find("partition");
    if (side == nullptr) continue;
    std::vector<bool> was_inside(before.agents());
    for (const Node& id : side->items) was_inside[agent_named(before, id)] = true;
    side->items.clear();
    for (AgentIndex agent = 0; agent < after.agents(); ++agent) {
      if (was_inside[ancestors[agent]]) side->items.push_back(Node::of_text(after.id(agent)));
    }
  }
}

Node* named_attackers(Node& scenario) {
  return scenario.has("adversary") ? scenario.find("adversary")->find("agents") : nullptr;
}

void forget_what_is_gone(Node& scenario, const Graph& graph) {
  const auto is_gone = [&](const Node& id) { return !graph.find_agent(id.text); };
  const auto are_apart = [&](const Node& a, const Node& b) {
    const auto from = graph.find_agent(a.text);
    const auto to = graph.find_agent(b.text);
    return !from || !to || !graph.find_arc(*from, *to);
  };
  if (Node* attackers = named_attackers(scenario)) std::erase_if(attackers->items, is_gone);
  Node& network = *scenario.find("network");
  if (Node* links = network.find("links")) {
    std::erase_if(links->items, [&](const Node& link) {
      return are_apart(link["between"].items[0], link["between"].items[1]);
    });
  }
  if (Node* messages = network.find("messages")) {
    std::erase_if(messages->items,
                  [&](const Node& message) { return are_apart(message["from"], message["to"]); });
  }
  if (Node* events = network.find("events")) {
    std::erase_if(events->items, [&](const Node& event) {
      const Node& action = event.items.back();
      if (action.key.starts_with("link")) return are_apart(action.items[0], action.items[1]);
      if (action.key.starts_with("agent")) return is_gone(action);
      return action.key == "partition" && action.items.empty();
    });
  }
  if (Node* wakeups = scenario.find("clocks")->find("wakeups")) {
    std::erase_if(wakeups->items, [&](const Node& row) {
      return row.items.size() == 3 ? are_apart(row.items[1], row.items[2]) : is_gone(row.items[1]);
    });
  }
}

std::vector<double> slowing_factors(const Node& slowed, const Graph& graph) {
  std::vector<double> factors(graph.agents(), 0);
  for (const Node& row : slowed.items) {
    double& factor = factors[agent_named(graph, row.items[0])];
    if (factor != 0) row.fail("this agent is listed twice");
    factor = row.items[1].number();
  }
  std::ranges::replace(factors, 0.0, 1.0);
  return factors;
}

// `values` has one for each agent, or one for all.
Node slowed_list(std::vector<double> values, const std::vector<double>& factors, bool are_times) {
  values.resize(factors.size(), values[0]);
  for (std::size_t agent = 0; agent < values.size(); ++agent)
    values[agent] = are_times ? values[agent] * factors[agent] : values[agent] / factors[agent];
  return number_list(values);
}

}  // namespace

bool can_reshape(const Graph& graph) {
  return graph.schedule() == nullptr && Stage(graph).agents().size() == graph.agents();
}

void switch_topology(Node& scenario, const Graph& graph, const std::string& type) {
  Node& topology = scenario.set("topology", typed_node(type));
  topology.set("agents", Node::of_scalar(std::to_string(graph.agents())));
  if (type == "regular") topology.set("degree", Node::of_scalar("4"));

  Remarks none;
  const auto same_places = plain_order<AgentIndex>(graph.agents());
  hand_down(scenario, graph, Graph({graph.agents()}, none), same_places);
  const auto renumber = [&](Node& id) { id.text = std::to_string(agent_named(graph, id) + 1); };
  if (Node* attackers = named_attackers(scenario)) {
    for (Node& id : attackers->items) renumber(id);
  }
  Node& network = *scenario.find("network");
  network.erase("links");
  network.erase("messages");
  if (Node* events = network.find("events")) {
    std::erase_if(events->items,
                  [](const Node& event) { return event.items.back().key.starts_with("link"); });
    for (Node& event : events->items) {
      if (event.items.back().key.starts_with("agent")) renumber(event.items.back());
    }
  }
  if (Node* wakeups = scenario.find("clocks")->find("wakeups")) {
    for (Node& row : wakeups->items) {
      row.items.resize(2);
      renumber(row.items[1]);
    }
  }
}

Graph reshape(Node& scenario, const Graph& graph, const Task& task, const Node& changes) {
  const auto refuse_unless_reshapable = [](const Graph& shown) {
    if (can_reshape(shown)) return;
    throw InputError(fmt::format(
        "agents and links can be added or removed only on a graph that does not change, of at most "
        "{} agents and {} links",
        Stage::kMostAgents, Stage::kMostEdges));
  };
  refuse_unless_reshapable(graph);
  Sketch sketch(graph);
  for (const Node& change : changes.items) sketch.apply(change);
  Graph reshaped = sketch.graph();
  refuse_unless_reshapable(reshaped);

  scenario.set("topology", sketch.topology(reshaped));
  write_out_costs(*scenario.find("problem"), task);
  std::vector<AgentIndex> ancestors(reshaped.agents());
  for (AgentIndex agent = 0; agent < reshaped.agents(); ++agent)
    ancestors[agent] = sketch.ancestor(reshaped.id(agent));
  hand_down(scenario, graph, reshaped, ancestors);
  forget_what_is_gone(scenario, reshaped);
  return reshaped;
}

void slow_down(Node& scenario, const Graph& graph, const Node& slowed) {
  const std::vector<double> factors = slowing_factors(slowed, graph);
  Node& clocks = *scenario.find("clocks");
  if (clocks.has("rate") && clocks["rate"].text == "fastest")
    throw InputError("no agent can be slowed while the rates are chosen by \"fastest\"");
  Remarks said_later;
  const Clocks built = build_clocks(clocks, graph, said_later);
  if (!built.has_rates() && !scenario.has("compute"))
    throw InputError("no agent can be slowed, since wake-ups are scripted and steps take no time");
  for (const std::string key : {"rate", "period", "probability"}) {
    if (clocks.has(key)) clocks.set(key, slowed_list(built.values, factors, key == "period"));
  }
  Node* compute = scenario.find("compute");
  if (compute == nullptr) return;
  const std::vector<double> means = build_compute(*compute, graph).means;
  if (compute->is_scalar()) compute = &scenario.set("compute", typed_node("constant"));
  compute->erase("max");
  compute->set("mean", slowed_list(means, factors, true));
}

}  // namespace gossipsim
