#include "sim/scenario/problem.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/problems/quadratic.hpp"
#include "core/problems/regression.hpp"
#include "core/support/memory.hpp"
#include "sim/scenario/data.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {
namespace {

using ProblemType = Recipe<BuiltProblem(const Node&, const Graph&, const Streams&, Remarks&)>;

Key dimension_key() {
  return defaulted("dimension", shape::count(1, kMaxFeatures), "1", "the length of x");
}
Key l1_key() { return defaulted("l1", shape::non_negative(), "0", "the weight of the l1 norm"); }
Key reference_key() {
  return defaulted("reference", shape::boolean(), "true",
                   "solve for the optimum; without it, error and gap stay empty");
}
Shape per_agent_vector() {
  return per_agent(shape::number(), shape::either({shape::number(), shape::list(shape::number())}));
}

std::vector<double> draw_uniform(std::size_t count, double low, double high, Rng& rng) {
  std::vector<double> values(count);
  for (double& value : values) value = rng.uniform(low, high);
  return values;
}

// One vector per agent, under `key` or else drawn. A number stands for every coordinate.
std::vector<double> read_centers(const Node& problem, const char* key, const Graph& graph,
                                 Rng& rng) {
  const std::size_t dimension = problem["dimension"].count();
  // The centres and the agents' states.
  problem["dimension"].blamed_for([&] {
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

BuiltProblem quadratic(const Node& node, const Graph& graph, const Streams& streams,
                       Remarks& /*remarks*/) {
  // Drawn even when given, so that giving the curvatures leaves the drawn centres as they were.
  Rng rng = streams.open(Purpose::kData);
  std::vector<double> curvatures = draw_uniform(graph.agents(), 0.5, 2, rng);
  if (const Node* given = node.find("curvature")) {
    curvatures = per_agent_numbers(*given, graph);
    curvatures.resize(graph.agents(), curvatures[0]);
  }
  std::vector<double> centers = read_centers(node, "center", graph, rng);
  return {node.blamed_for([&] {
    return std::make_shared<QuadraticProblem>(std::move(curvatures), std::move(centers),
                                              node["l1"].number());
  })};
}

BuiltProblem average(const Node& node, const Graph& graph, const Streams& streams,
                     Remarks& /*remarks*/) {
  Rng rng = streams.open(Purpose::kData);
  std::vector<double> values = read_centers(node, "values", graph, rng);
  return {node.blamed_for([&] {
    return std::make_shared<QuadraticProblem>(std::vector<double>(graph.agents(), 1),
                                              std::move(values), 0);
  })};
}

ProblemType regression(const char* name, const char* help, Loss loss) {
  const Variant declaration{
      name,
      help,
      {required("data", data_shape(), "the rows and their labels"), l1_key(),
       defaulted("l2", shape::non_negative(), "0", "the weight of half the squared norm"),
       defaulted("split", split_shape(), "contiguous", "how rows are dealt to agents"),
       reference_key()}};
  return {declaration,
          [loss](const Node& node, const Graph& graph, const Streams& streams,
                 Remarks& remarks) -> BuiltProblem {
            const Labels labels = loss == Loss::kLogistic ? Labels::kTwoClasses : Labels::kNumbers;
            const auto data = std::make_shared<const Dataset>(
                build_dataset(node["data"], labels, streams, remarks));
            Rng rng = streams.open(Purpose::kSplit);
            const Shares shares =
                deal_rows(data->labels, graph.agents(), read_split(node["split"]), rng);
            if (const auto idle = std::ranges::count(shares, Shares::value_type{}); idle > 0) {
              remarks.notes.push_back(
                  fmt::format("{} of the {} agents hold no rows", idle, shares.size()));
            }
            return {node.blamed_for([&] {
                      return make_regression(loss, data, shares, node["l1"].number(),
                                             node["l2"].number());
                    }),
                    data};
          }};
}

const std::vector<ProblemType>& problem_types() {
  static const std::vector<ProblemType> types{
      {{"quadratic",
        "each agent has a/2 |x - c|^2",
        {dimension_key(),
         optional("curvature", per_agent(shape::non_negative()),
                  "a, per agent; else drawn from [0.5, 2]"),
         optional("center", per_agent_vector(), "c, per agent; else drawn from [-3, 3]"), l1_key(),
         reference_key()}},
       quadratic},
      {{"average",
        "the mean of the agents' values",
        {dimension_key(),
         optional("values", per_agent_vector(), "per agent; else drawn from [-3, 3]"),
         reference_key()}},
       average},
      regression("least-squares", "linear regression: lasso, ridge or both", Loss::kSquared),
      regression("logistic", "logistic regression on two classes", Loss::kLogistic),
  };
  return types;
}

}  // namespace

Shape problem_shape() { return choice_of(problem_types(), "quadratic"); }

BuiltProblem build_problem(const Node& problem, const Graph& graph, const Streams& streams,
                           Remarks& remarks) {
  return entry_for(problem_types(), problem).make(problem, graph, streams, remarks);
}

}  // namespace gossipsim
