#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/composite_forms.hpp"
#include "core/support/memory.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/scenario/placement.hpp"
#include "sim/scenario/problem.hpp"

namespace gossipsim {
namespace {

std::vector<double> draw_uniform(std::size_t count, double low, double high, Rng& rng) {
  std::vector<double> values;
  resize_large(values, count);
  for (double& value : values) value = rng.uniform(low, high);
  return values;
}

// One vector per agent, under `key` or else drawn. A number stands for every coordinate.
std::vector<double> read_centers(const Node& problem, const char* key, const Graph& graph,
                                 Rng& rng) {
  const std::size_t dimension = problem["dimension"].count();
  problem["dimension"].blamed_for([&] {  // For the centres and the agents' states.
    check_memory(3.0 * sizeof(double) * static_cast<double>(dimension * graph.agents()),
                 "this problem");
  });
  if (!problem.has(key)) return draw_uniform(graph.agents() * dimension, -3, 3, rng);
  const std::vector<const Node*> values = per_agent_nodes(problem[key], graph);
  std::vector<double> centers;
  centers.reserve(graph.agents() * dimension);
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const Node& value = *values[values.size() == 1 ? 0 : agent];
    if (value.is_scalar()) {
      centers.insert(centers.end(), dimension, value.number());
    } else if (value.items.size() != dimension) {
      value.fail(fmt::format("the list has {} values, but \"dimension\" is {}", value.items.size(),
                             dimension));
    }
    for (const Node& coordinate : value.items) centers.push_back(coordinate.number());
  }
  return centers;
}

Task quadratic_task(const Node& node, std::vector<double> curvatures, std::vector<double> centers,
                    double l1) {
  const Box box = read_bounds(node, node["dimension"].count());
  const auto problem = node.blamed_for([&] {
    return std::make_shared<const QuadraticProblem>(std::move(curvatures), std::move(centers), l1,
                                                    box);
  });
  return {.objective = problem,
          .problem = problem,
          .in_batches =
              [problem](std::size_t count) {
                if (count > problem->agents()) {
                  throw InputError(
                      fmt::format("{} batches are more than this problem's {} terms, one per agent",
                                  count, problem->agents()));
                }
                return std::make_shared<QuadraticProblem>(merge_agents(*problem, count));
              },
          .composite =
              [problem] { return std::make_shared<Composite>(quadratic_composite(*problem)); }};
}

Task quadratic(const Node& node, const Graph& graph, const Streams& streams, Remarks& /*remarks*/) {
  // Drawn even when given, so that giving the curvatures leaves the drawn centres as they were.
  Rng rng = streams.open(Purpose::kData);
  std::vector<double> curvatures = draw_uniform(graph.agents(), 0.5, 2, rng);
  if (const Node* given = node.find("curvature")) {
    curvatures = per_agent_numbers(*given, graph);
    curvatures.resize(graph.agents(), curvatures[0]);
  }
  return quadratic_task(node, std::move(curvatures), read_centers(node, "center", graph, rng),
                        node["l1"].number());
}

Task average(const Node& node, const Graph& graph, const Streams& streams, Remarks& /*remarks*/) {
  Rng rng = streams.open(Purpose::kData);
  return quadratic_task(node, std::vector<double>(graph.agents(), 1),
                        read_centers(node, "values", graph, rng), 0);
}

}  // namespace

std::vector<ProblemRecipe> quadratic_problem_types() {
  const Key dimension = dimension_key();
  const Shape vectors =
      per_agent(shape::number(), shape::either({shape::number(), shape::list(shape::number())}));
  return {{{"quadratic",
            "each agent has a/2 |x - c|^2",
            {dimension,
             optional("curvature", per_agent(shape::non_negative()),
                      "a, per agent; else drawn from [0.5, 2]"),
             optional("center", vectors, "c, per agent; else drawn from [-3, 3]"), l1_key(),
             bounds_key()}},
           quadratic},
          {{"average",
            "the mean of the agents' values",
            {dimension, optional("values", vectors, "per agent; else drawn from [-3, 3]")}},
           average,
           false}};
}

}  // namespace gossipsim
