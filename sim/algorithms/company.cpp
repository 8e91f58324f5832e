#include "sim/algorithms/company.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "sim/algorithms/agent_ids.hpp"
#include "sim/engine/roster.hpp"

namespace gossipsim {
namespace {

Company company_of(AgentIndex agent, const Graph& graph, const Roster& roster) {
  Company company{0};
  for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
    if (roster.is_absent(graph.target(arc)) || !graph.carries(graph.reverse(arc))) continue;
    ++company.neighbors;
    company.liars += roster.lies(graph.target(arc)) ? 1 : 0;
  }
  return company;
}

// Where links take turns, an agent has no more in a round than it has on average.
std::uint32_t neighbors_of_a_round(AgentIndex agent, const Graph& graph) {
  double mean = 0;
  for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc)
    mean += graph.presence(graph.reverse(arc));
  return static_cast<std::uint32_t>(std::floor(mean + 1e-9));
}

void warn_of(const Setup& setup, const std::vector<AgentIndex>& agents,
             const std::vector<Company>& company, bool has_own) {
  const AggregationRule& rule = setup.model().options.aggregation;
  const std::size_t needed = rule.least_neighbors(has_own);
  std::vector<AgentIndex> lonely;
  std::vector<AgentIndex> outnumbered;
  for (const AgentIndex agent : agents) {
    if (company[agent].neighbors < needed) lonely.push_back(agent);
    if (company[agent].liars > rule.faulty) outnumbered.push_back(agent);
  }
  if (!lonely.empty()) {
    setup.warn("aggregate", fmt::format("too few neighbours at {}: {} with faulty {} needs {}",
                                        agents_in_words(setup.graph(), lonely),
                                        setup["aggregate"].type(), rule.faulty, needed));
  }
  if (!outnumbered.empty()) {
    setup.warn(
        "aggregate",
        fmt::format("more attackers than faulty, which is {}, are among the neighbours of {}",
                    rule.faulty, agents_in_words(setup.graph(), outnumbered)));
  }
}

}  // namespace

std::vector<Company> worst_company(const Model& model) {
  const Graph& graph = *model.graph;
  Roster roster(model.network.timeline, graph.agents());
  std::vector<Company> worst(graph.agents());
  const auto look_at = [&](AgentIndex agent) {
    if (roster.is_absent(agent)) return;
    const auto [neighbors, liars] = company_of(agent, graph, roster);
    worst[agent] = {std::min(worst[agent].neighbors, neighbors),
                    std::max(worst[agent].liars, liars)};
  };
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    worst[agent].neighbors = graph.degree(agent);
    look_at(agent);
  }
  while (roster.next_time() < kInfinity) {
    const std::size_t first = roster.turns();
    roster.take_instant();
    for (std::size_t turn = first; turn < roster.turns(); ++turn) {
      const AgentIndex agent = model.network.timeline.turns[turn].agent;
      look_at(agent);
      for (const AgentIndex neighbor : graph.neighbors(agent)) look_at(neighbor);
    }
  }
  return worst;
}

void warn_of_weak_rule(const Setup& setup) {
  if (!setup.features.covers(Feature::kRobustRule)) return;
  const Graph& graph = setup.graph();
  const auto& adversary = setup.model().network.timeline.adversary;
  std::vector<Company> company = worst_company(setup.model());
  std::vector<AgentIndex> honest;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (graph.changes_by_round()) company[agent].neighbors = neighbors_of_a_round(agent, graph);
    if (!adversary ||
        !std::binary_search(adversary->agents.begin(), adversary->agents.end(), agent))
      honest.push_back(agent);
  }
  warn_of(setup, honest, company, true);
}

void warn_of_weak_rule(const Setup& setup, AgentIndex server, std::uint32_t clients, bool trains) {
  if (!setup.features.covers(Feature::kRobustRule)) return;
  std::vector<Company> company = worst_company(setup.model());
  company[server] = {clients, std::min(clients, company[server].liars)};
  warn_of(setup, {server}, company, trains);
}

}  // namespace gossipsim
