#include "sim/protocols/federation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

AgentIndex read_server(const Setup& setup) {
  const Graph& graph = setup.graph();
  const Node* id = setup.find("server");
  if (id == nullptr) return *first_hub(graph);
  const AgentIndex server = agent_named(graph, *id);
  for (AgentIndex other = 0; other < graph.agents(); ++other) {
    if (other == server || graph.find_arc(server, other)) continue;
    id->fail(fmt::format("agent {} is not adjacent to {}, so it cannot be the server; {} can",
                         quote(id->text), quote(graph.id(other)),
                         quote(graph.id(*first_hub(graph)))));
  }
  return server;
}

// Bounds alone do not count, since the clients have them too.
bool has_own_cost(const Model& model, AgentIndex agent) {
  const Problem& problem = *model.problem;
  const bool has_data = problem.roughest_row(agent) && problem.rows(agent) > 0;
  if (has_data || model.smoothness(agent) > 0 || problem.l1() > 0 || problem.has_own_penalty())
    return true;
  const std::vector<double> origin(problem.dimension());
  std::vector<double> slope(problem.dimension());
  problem.local_costs()->gradient(agent, origin, slope);
  return slope != origin;  // Its cost is linear.
}

}  // namespace

Federation::Federation(const Setup& setup)
    : graph(&setup.graph()),
      server(read_server(setup)),
      server_trains(has_own_cost(setup.model(), server)),
      server_step(setup["server_step"].number()) {
  const auto& adversary = setup.model().network.timeline.adversary;
  if (adversary && std::ranges::count(adversary->agents, server) > 0) {
    setup.refuse(fmt::format("its server, agent {}, is an attacker, so there is no honest model",
                             quote(graph->id(server))));
  }
}

AnswerTimes answer_times(const Model& model, const Federation& federation, std::size_t clients,
                         std::size_t vectors) {
  const Graph& graph = *model.graph;
  const Network& network = model.network;
  const Timing timing(model, vectors);
  const AgentIndex server = federation.server;
  bool is_steady = !model.features().has_any({Feature::kPoissonClocks, Feature::kBernoulliClocks,
                                              Feature::kScriptedClocks}) &&
                   (!network.compute || network.compute->scatter.is_fixed());
  bool may_miss = false;
  double soonest = kInfinity;
  double quickest = kInfinity;
  double slowest = 0;
  for (ArcIndex arc = graph.first_arc(server); arc < graph.end_arc(server); ++arc) {
    const AgentIndex client = graph.target(arc);
    const double rate = timing.rate(client);
    may_miss |= timing.can_lose(arc) || timing.can_lose(graph.reverse(arc)) || rate == 0;
    is_steady &= timing.delay_law(arc).is_fixed();
    const double at_once = timing.round_trip(arc) + timing.step_time(client);
    soonest = std::min(soonest, at_once);
    if (rate == 0) continue;
    quickest = std::min(quickest, at_once + 1 / rate);
    slowest = std::max(slowest, at_once + 1 / rate);
  }
  if (!may_miss) return {soonest, quickest, kInfinity};
  const auto count = static_cast<double>(clients);
  const auto bits = static_cast<double>(
      message_bits(0) + vectors * model.options.compression.bits(model.problem->dimension()));
  const double queue = network.uplinks.empty() ? 0 : count * bits / network.uplink(server);
  // The longest of n exponential waits is about ln n of them.
  const double patience = queue + (is_steady ? 1.25 : 2 + std::log(count)) * slowest;
  return {soonest, quickest, patience > 0 ? patience : kInfinity};
}

double step_for_a_server(const Setup& setup) {
  return 1 / (greatest_smoothness(setup.model()) * std::max(setup["server_step"].number(), 1.0));
}

AlgorithmType method_with_server(const char* name, const char* help, std::vector<Key> own,
                                 std::function<Launcher(Setup&)> configure) {
  own.insert(
      own.begin(),
      {automatic_key("step", "the clients' step"),
       optional("server", shape::text(), "its id; else the first agent that is adjacent to all"),
       defaulted("server_step", shape::positive(), "1", "the factor on the clients' mean change")});
  return {{name, help, std::move(own)},
          std::move(configure),
          supported::kAsynchronous + supported::kByGradients + Feature::kLocalSteps +
              Feature::kCompression,
          [](const Model& model) {
            return first_hub(*model.graph)
                       ? ""
                       : "needs a server that is adjacent to every other agent, as on a star or a "
                         "complete graph, and this graph has none";
          }};
}

}  // namespace gossipsim
