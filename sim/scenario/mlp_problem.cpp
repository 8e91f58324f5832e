#include <cstddef>
#include <functional>
#include <memory>

#include <fmt/format.h>

#include "core/problems/mlp.hpp"
#include "core/support/memory.hpp"
#include "sim/scenario/data.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/split_keys.hpp"
#include "sim/scenario/test_set.hpp"

namespace gossipsim {
namespace {

Layers read_layers(const Node& node, const Dataset& data, std::size_t agents) {
  Layers layers{{static_cast<Index>(data.features())},
                node["activation"].text == "tanh",
                node["precision"].text == "single"};
  const Node& hidden = node["hidden"];
  for (const Node& width : hidden.items) layers.widths.push_back(static_cast<Index>(width.count()));
  layers.widths.push_back(static_cast<Index>(data.outputs));
  check_network_size(hidden, layers.parameters(), agents);
  return layers;
}

Task mlp_task(const Node& node, const Graph& graph, const Streams& streams, Remarks& remarks) {
  const BuiltData built = build_data(node, Labels::kClasses, graph, streams, remarks);
  const Layers layers = read_layers(node, *built.data, graph.agents());
  const auto shares = deal(node["split"], built.data, graph, streams, remarks).to_agents;
  const double l2 = node["l2"].number();
  const auto problem = make_mlp(layers, built.data, shares, built.test, l2);
  if (node.has("start") && node["start"].is_scalar() && layers.widths.size() > 2) {
    remarks.warnings.push_back(node["start"].located(
        "from one number, a layer's units stay alike and learn little; leave it out for a random "
        "start"));
  }
  Task task{.objective = problem,
            .data = built.data,
            .shares = shares,
            .problem = problem,
            .is_convex = false,
            .draw_start = std::bind_front(&Layers::draw, layers),
            .on_rows = [=, test = built.test](const auto& data, const Shares& some) {
              return make_mlp(layers, data, std::make_shared<const Shares>(some), test, l2);
            }};
  add_model_measures(built, true, task);
  return task;
}

}  // namespace

void check_network_size(const Node& place, double weights, std::size_t agents) {
  constexpr double kVectorsBesideTheAgents = 8;
  place.blamed_for([&] {
    check_memory(sizeof(double) * weights * (static_cast<double>(agents) + kVectorsBesideTheAgents),
                 fmt::format("a network of {:.0f} weights for each agent", weights));
  });
  if (weights > kMaxFeatures)
    place.fail(fmt::format("{:.0f} weights are past the limit of {}", weights, kMaxFeatures));
}

ProblemRecipe mlp_problem_type() {
  return {
      .declaration = {"mlp",
                      "a fully connected neural network, with the softmax loss",
                      {data_key(),
                       defaulted("hidden", shape::list(shape::count(1, kMaxFeatures), {0, 1000}),
                                 "[32]", "the widths of the hidden layers"),
                       defaulted("activation", shape::word({"relu", "tanh"}), "relu",
                                 "of the hidden layers"),
                       defaulted("precision", shape::word({"double", "single"}), "double",
                                 "of its matrix products"),
                       l2_key(), split_key(), test_key()}},
      .make = mlp_task,
      .is_convex = false};
}

}  // namespace gossipsim
