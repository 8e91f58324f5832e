#include "sim/scenario/activation.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

// Beyond these, the gaps between wake-ups would vanish in the rounding of the time.
constexpr double kMaxRate = 1e15;
constexpr double kLeastPeriod = 1 / kMaxRate;

Shape rate_shape() {
  Shape rate = per_agent(shape::number({0, kMaxRate}));
  const Shape by_degree = shape::choice(
      {{"degree", "degree^power", {defaulted("power", shape::number(), "1", "the exponent")}}});
  rate.parts.insert(rate.parts.begin() + 1, by_degree);
  rate.parts.insert(rate.parts.begin() + 1, shape::word({"fastest"}));
  return rate;
}

Clocks poisson(const Node& node, const Graph& graph) {
  const Node& rate = node["rate"];
  if (rate.text == "fastest") return {};  // For settle_fastest to replace.
  if (!rate.has("type")) return {Clocks::Kind::kPoisson, per_agent_numbers(rate, graph)};
  const double power = rate["power"].number();
  std::vector<double> rates(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    rates[agent] = std::pow(std::max(graph.out_degree(agent), 1U), power);
    if (rates[agent] > kMaxRate) rate["power"].fail(fmt::format("gives a rate above {}", kMaxRate));
  }
  return {Clocks::Kind::kPoisson, std::move(rates)};
}

Clocks script(const Node& node, const Graph& graph) {
  Clocks clocks{Clocks::Kind::kScript};
  for (const Node& row : node["wakeups"].items) {
    const std::vector<Node>& cells = row.items;
    clocks.script.push_back({cells[0].number(), agent_named(graph, cells[1]),
                             cells.size() == 3 ? arc_named(graph, cells[1], cells[2]) : kNoArc});
    if (const ArcIndex arc = clocks.script.back().arc; arc != kNoArc && !graph.carries(arc))
      cells[2].fail("their link leads only the other way");
  }
  std::ranges::stable_sort(clocks.script, {}, &Wakeup::time);
  return clocks;
}

const auto& clock_types() {
  static const std::vector<Recipe<Clocks(const Node&, const Graph&)>> types{
      {{"poisson",
        "independent Poisson clocks",
        {defaulted("rate", rate_shape(), "1", "wake-ups per unit of time, per agent")}},
       poisson},
      {{"periodic",
        "a tick at every multiple of the period",
        {defaulted("period", per_agent(shape::number({kLeastPeriod})), "1", "per agent")}},
       [](const Node& node, const Graph& graph) {
         return Clocks{Clocks::Kind::kPeriodic, per_agent_numbers(node["period"], graph)};
       }},
      {{"bernoulli",
        "a random subset of agents at each whole time",
        {required("probability", per_agent(shape::probability()),
                  "the chance of waking, per agent")}},
       [](const Node& node, const Graph& graph) {
         return Clocks{Clocks::Kind::kBernoulli, per_agent_numbers(node["probability"], graph)};
       }},
      {{"script",
        "wake-ups listed in the scenario",
        {required("wakeups",
                  shape::list(shape::row({shape::non_negative(), shape::text(), shape::text()}, 2)),
                  "rows of [time, agent] or [time, agent, neighbor]")}},
       script},
      {{"ready", "whenever an agent is free, its messages have left and it can act"},
       [](const Node&, const Graph&) { return Clocks{Clocks::Kind::kReady}; }},
  };
  return types;
}

struct SelectionType {
  Variant declaration;
  Selection selection;
};

const std::vector<SelectionType>& selection_types() {
  static const std::vector<SelectionType> types{
      {{"uniform", "every neighbour equally likely"}, Selection::kUniform},
      {{"round-robin", "each neighbour in turn"}, Selection::kRoundRobin},
      {{"metropolis", "w in proportion to 1/max(d_v, d_w)"}, Selection::kMetropolis},
      {{"weighted", "in proportion to the edge's weight"}, Selection::kWeighted},
      {{"fastest",
        "the probabilities that maximize gossip_connectivity",
        {defaulted("floor", shape::probability(), "0", "the share of them that is spread evenly")}},
       Selection::kFastest},
  };
  return types;
}

}  // namespace

Shape clocks_shape() { return choice_of(clock_types(), "poisson"); }

Clocks build_clocks(const Node& node, const Graph& graph, Remarks& remarks) {
  Clocks clocks = entry_for(clock_types(), node).make(node, graph);
  const auto sleeper = std::ranges::find(clocks.values, 0.0);
  if (sleeper != clocks.values.end()) {
    const std::size_t count =
        clocks.values.size() == 1 ? graph.agents() : std::ranges::count(clocks.values, 0.0);
    remarks.warnings.push_back(node.located(
        fmt::format("agent {} never wakes ({} of {} do not), so runs may never converge",
                    quote(graph.id(sleeper - clocks.values.begin())), count, graph.agents())));
  }
  return clocks;
}

Shape selection_shape() { return choice_of(selection_types()); }

Selection read_selection(const Node& node, const Graph& graph) {
  const Selection selection = entry_for(selection_types(), node).selection;
  if (selection == Selection::kFastest && (graph.is_directed() || graph.schedule() != nullptr))
    node.fail("fastest needs an undirected graph that does not change");
  if (selection != Selection::kWeighted) return selection;
  if (graph.weights().size() != graph.arcs()) node.fail("weighted needs a graph with edge weights");
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    if (!(graph.weights()[arc] > 0)) {
      node.fail(
          fmt::format("weighted needs positive weights, but the edge between {} and {} has {}",
                      quote(graph.id(graph.source(arc))), quote(graph.id(graph.target(arc))),
                      graph.weights()[arc]));
    }
  }
  return selection;
}

}  // namespace gossipsim
