#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/dispatch.hpp"
#include "core/text/tokens.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/scenario/problem.hpp"

namespace gossipsim {
namespace {

std::vector<Plant> read_plants(const Node& node, const Graph& graph, const Streams& streams) {
  Rng rng = streams.open(Purpose::kData);
  std::vector<Plant> plants(graph.agents());
  for (Plant& plant : plants)
    plant = {.quadratic = rng.uniform(0.5, 2), .max = kInfinity, .demand = rng.uniform(1, 5)};
  for (const auto& [key, member] :
       {std::pair("quadratic", &Plant::quadratic), std::pair("linear", &Plant::linear),
        std::pair("min", &Plant::min), std::pair("max", &Plant::max),
        std::pair("demand", &Plant::demand)}) {
    if (!node.has(key)) continue;
    const std::vector<double> given = per_agent_numbers(node[key], graph);
    for (std::size_t agent = 0; agent < plants.size(); ++agent)
      plants[agent].*member = given[given.size() == 1 ? 0 : agent];
  }
  for (AgentIndex agent = 0; agent < plants.size(); ++agent) {
    Plant& plant = plants[agent];
    if (plant.quadratic == 0 && !node.has("max")) plant.max = plant.min;
    if (plant.max < plant.min) {
      node["max"].fail(fmt::format("agent {} has {}, which is below its min of {}",
                                   quote(graph.id(agent)), plant.max, plant.min));
    }
    if (plant.quadratic < 1e-100 && !plant.is_fixed()) {
      node["quadratic"].fail(
          fmt::format("must be above 0 for agent {}, whose output can change; for one that only "
                      "consumes, set max to its min",
                      quote(graph.id(agent))));
    }
  }
  return plants;
}

// Of each plant at its own agent's price. On one machine there is only one price.
Measure sum_over_plants(const char* name, double (*term)(const Plant&, double output)) {
  return {known_column(name), [term](const Reading& at) {
            const auto& plants = dynamic_cast<const DispatchProblem&>(*at.problem).plants();
            std::vector<double> prices(at.process.estimates());
            at.process.copy_estimates(0, prices);
            double sum = 0;
            for (std::size_t agent = 0; agent < plants.size(); ++agent)
              sum += term(plants[agent], plants[agent].output_at(prices[agent % prices.size()]));
            return sum;
          }};
}

Task dispatch_task(const Node& node, const Graph& graph, const Streams& streams,
                   Remarks& /*remarks*/) {
  std::vector<Plant> plants = read_plants(node, graph, streams);
  const auto problem =
      node.blamed_for([&] { return std::make_shared<const DispatchProblem>(std::move(plants)); });
  Measure mismatch = sum_over_plants(
      "mismatch", [](const Plant& plant, double output) { return output - plant.demand; });
  mismatch.of = [surplus = mismatch.of](const Reading& at) { return std::abs(surplus(at)); };
  return {.objective = problem,
          .problem = problem,
          .measures = {mismatch,
                       sum_over_plants("generation_cost", [](const Plant& plant, double output) {
                         return plant.cost_of(output);
                       })}};
}

}  // namespace

ProblemRecipe dispatch_problem_type() {
  const Shape amount = per_agent(shape::number({-1e100, 1e100}));
  return {.declaration =
              {"dispatch",
               "agents meet their demand together at the least cost; x is the price",
               {optional("quadratic", per_agent(shape::number({0, 1e100})),
                         "a in the cost a p^2 + b p of an output p; else drawn from [0.5, 2]"),
                optional("linear", amount, "b; else 0"),
                optional("min", amount, "the least output; else 0"),
                optional("max", amount, "the most; else no limit, or min where quadratic is 0"),
                optional("demand", amount, "what it consumes; else drawn from [1, 5]")}},
          .make = dispatch_task,
          .takes_penalty = false};
}

}  // namespace gossipsim
