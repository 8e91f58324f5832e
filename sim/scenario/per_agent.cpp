#include "sim/scenario/per_agent.hpp"

#include <cstddef>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"

namespace gossipsim {

Shape per_agent(const Shape& number, const Shape& item) {
  return shape::either({number, shape::list(item), shape::table(item)});
}

std::vector<const Node*> per_agent_nodes(const Node& node, const Graph& graph) {
  if (node.is_scalar()) return {&node};
  std::vector<const Node*> values(graph.agents(), node.find("default"));
  if (node.is_list() && node.items.size() != values.size()) {
    node.fail(fmt::format("the list has {} values, but there are {} agents", node.items.size(),
                          values.size()));
  }
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    const Node& item = node.items[i];
    if (node.is_list()) {
      values[i] = &item;
    } else if (item.key != "default") {
      values[agent_named(graph, item.key, item)] = &item;
    }
  }
  for (AgentIndex agent = 0; agent < values.size(); ++agent) {
    if (values[agent] == nullptr) {
      node.fail(
          fmt::format("agent {} has no value; give one, or a \"default\"", quote(graph.id(agent))));
    }
  }
  return values;
}

std::vector<double> per_agent_numbers(const Node& node, const Graph& graph) {
  std::vector<double> numbers;
  for (const Node* value : per_agent_nodes(node, graph)) numbers.push_back(value->number());
  return numbers;
}

}  // namespace gossipsim
