#include "sim/scenario/network.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/scenario/activation.hpp"
#include "sim/scenario/changing_topologies.hpp"
#include "sim/scenario/compute.hpp"
#include "sim/scenario/fastest.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/scenario/link_laws.hpp"
#include "sim/scenario/message_script.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

std::vector<Key> spell_keys(decltype(&required) presence) {
  const Shape duration = shape::number({1e-15});
  return {presence("mean_up", duration, "the mean time from a repair to the next failure"),
          presence("mean_down", duration, "the mean time to a repair")};
}

std::optional<Spells> read_spells(const Node* node) {
  if (node == nullptr || (!node->has("mean_up") && !node->has("mean_down"))) return std::nullopt;
  return Spells{(*node)["mean_up"].number(), (*node)["mean_down"].number()};
}

std::vector<LinkOverride> build_overrides(const Node& links, const Topology& topology,
                                          Remarks& remarks) {
  const Graph& graph = topology.graph;
  std::vector<LinkOverride> overrides;
  std::set<ArcIndex> seen;
  for (const Node& link : links.items) {
    const Node& ends = link["between"];
    const ArcIndex arc = arc_named(graph, ends.items[0], ends.items[1]);
    if (!seen.insert(std::min(arc, graph.reverse(arc))).second)
      ends.fail("this link is listed twice");
    if (link.items.size() == 1) link.fail(R"(give this link a "delay", a "loss" or a "bandwidth")");
    LinkOverride& changed = overrides.emplace_back(LinkOverride{arc});
    if (link.has("delay")) changed.delay = build_delay(link["delay"], topology, remarks);
    if (link.has("loss")) changed.loss = build_loss(link["loss"], remarks);
    if (link.has("bandwidth")) changed.bandwidth = link["bandwidth"].number();
  }
  return overrides;
}

Shape bit_rate_shape() { return shape::number({1e-100}); }

// Without time for a step, an agent that wakes whenever it is free would stop the clock.
void check_ready_clocks(const Node& scenario, const Network& network, const Graph& graph) {
  constexpr double kLeastStep = 1e-15;
  if (!network.compute)
    scenario["clocks"].fail(R"(ready needs "compute", the time that a step takes)");
  const std::vector<double>& means = network.compute->means;
  const auto least = std::ranges::min_element(means);
  if (*least >= kLeastStep) return;
  scenario["compute"].fail(
      fmt::format("with ready clocks every mean must be at least {}, but agent {} has {}",
                  kLeastStep, quote(graph.id(least - means.begin())), *least));
}

}  // namespace

Shape network_shape() {
  std::vector<Key> agent_keys = spell_keys(optional);
  agent_keys.push_back(defaulted("state", shape::word({"keep", "reset"}), "keep",
                                 "what an agent has after a random or scripted crash"));
  const Shape link = shape::record({
      required("between", shape::list(shape::text(), {2, 2}), "the link's two agents"),
      optional("delay", delay_shape(), "replaces network.delay on this link"),
      optional("loss", loss_shape(), "replaces network.loss on this link"),
      optional("bandwidth", bit_rate_shape(), "replaces network.bandwidth on this link"),
  });
  return shape::record({
      defaulted("delay", delay_shape(), "0", "the time that a message takes"),
      defaulted("loss", loss_shape(), "0", "the chance that a message is lost"),
      optional("bandwidth", bit_rate_shape(), "bits per unit of time, each way on each link"),
      optional("uplink", per_agent(bit_rate_shape()),
               "bits per unit of time that an agent's links share"),
      defaulted("noise", shape::non_negative(), "0",
                "the standard deviation of normal noise on each number received"),
      defaulted("fifo", shape::boolean(), "false", "keep each link's messages in order"),
      optional("aware", shape::boolean(),
               "agents use only links that are up; else true only on a changing graph"),
      optional("link_failures", shape::record(spell_keys(required)),
               "links fail and recover at random"),
      optional("agent_failures", shape::record(agent_keys), "agents fail and recover at random"),
      optional("links", shape::list(link), "links that differ from the rest"),
      optional("events", events_shape(),
               "cuts, crashes, repairs, leaving and joining at given times"),
      optional("messages", messages_shape(), "the fates of single messages, in place of the laws"),
  });
}

bool is_aware_by_default(const Node& scenario) {
  const std::string type = scenario.has("topology") ? scenario["topology"].type() : "";
  return type == "sequence" || type == "contacts";
}

bool is_default_network(const Node& scenario) {
  const auto is_default = [&](const char* key, const Shape& shape, const Node& fallback) {
    return to_inline_yaml(scenario[key]) == to_inline_yaml(resolve(fallback, shape, {}));
  };
  return !scenario.has("compute") && is_default("network", network_shape(), Node::empty_map()) &&
         is_default("clocks", clocks_shape(), Node::empty_map()) &&
         is_default("neighbor_selection", selection_shape(), Node::of_text("uniform"));
}

Network build_network(const Node& scenario, const Graph& graph, Remarks& remarks) {
  const Node& node = scenario["network"];
  const Node* agent_failures = node.find("agent_failures");
  const Topology topology{graph, scenario.find("topology")};
  Network network{
      .clocks = build_clocks(scenario["clocks"], graph, remarks),
      .selection = read_selection(scenario["neighbor_selection"], graph),
      .law = {build_delay(node["delay"], topology, remarks), build_loss(node["loss"], remarks)},
      .noise = node["noise"].number(),
      .fifo = node["fifo"].boolean(),
      .link_failures = read_spells(node.find("link_failures")),
      .agent_failures = read_spells(agent_failures),
      .reset_on_repair = agent_failures != nullptr && (*agent_failures)["state"].text == "reset",
  };
  network.aware = node.has("aware") ? node["aware"].boolean() : is_aware_by_default(scenario);
  if (node.has("bandwidth")) network.law.bandwidth = node["bandwidth"].number();
  if (node.has("uplink")) network.uplinks = per_agent_numbers(node["uplink"], graph);
  if (scenario.has("compute")) network.compute = build_compute(scenario["compute"], graph);
  if (network.clocks.kind == Clocks::Kind::kReady) check_ready_clocks(scenario, network, graph);
  check_fastest(scenario, network);
  if (node.has("links")) network.overrides = build_overrides(node["links"], topology, remarks);
  if (node.has("events")) read_events(node["events"], graph, network, remarks);
  if (node.has("messages")) network.messages = build_message_script(node["messages"], graph);
  if (agent_failures != nullptr && !network.agent_failures && network.script.empty()) {
    const char* cause = R"(no agent can fail; give "mean_up" and "mean_down", or script a crash)";
    // Whoever has just taken the last crash out of `events` wants to see the run without it.
    if (!node.has("events")) agent_failures->fail(cause);
    remarks.warnings.push_back(agent_failures->located(cause));
  }
  warn_of_changes(scenario, graph, network, remarks);
  return network;
}

}  // namespace gossipsim
