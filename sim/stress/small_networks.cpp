#include "sim/stress/small_networks.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/stress/faults.hpp"

namespace gossipsim::stress {
namespace {

Node on_graph(const Specimen& like, Node topology, std::size_t agents) {
  Node scenario = like.scenario;
  scenario.set("topology", std::move(topology));
  scenario.erase("adversary");
  if (Node* events = scenario.find("network")->find("events"))
    std::erase_if(events->items, is_leave_or_join);
  drop_leftovers(scenario);
  scenario.set("problem", plain_problem(like, agents));
  scenario.set("clocks", map_node({{"rate", Node::of_number(tidy(1 / unit_of(like.model())))}}));
  for (const char* key : {"compute", "neighbor_selection"}) scenario.erase(key);
  for (const char* key : {"bandwidth", "uplink"}) scenario.find("network")->erase(key);
  return scenario;
}

}  // namespace

Node plain_problem(const Specimen& like, std::size_t agents) {
  constexpr std::array kCenters{-2.0, 6.0, 1.0, 3.5, -1.0, 4.0, 0.5};
  constexpr std::array kCurvatures{1.0, 0.5, 0.75};
  const double stiffest = tidy(greatest_smoothness(*like.model().problem));
  std::vector<double> centers;
  std::vector<double> curvatures;
  for (std::size_t agent = 0; agent < agents; ++agent) {
    centers.push_back(kCenters.at(agent % kCenters.size()));
    curvatures.push_back(tidy(stiffest * kCurvatures.at(agent % kCurvatures.size())));
  }
  if (like.model().problem_type == "average")
    return map_node({{"type", Node::of_text("average")}, {"values", number_list(centers)}});
  return map_node({{"center", number_list(centers)}, {"curvature", number_list(curvatures)}});
}

Node on_a_path(const Specimen& like, std::size_t agents) {
  Node path = typed_node("path");
  path.set("agents", Node::of_scalar(std::to_string(agents)));
  return on_graph(like, std::move(path), agents);
}

std::vector<Node> small_networks(const Specimen& like) {
  const auto network = [&like](const char* topology, std::size_t agents, Node clocks = {}) {
    Node scenario = on_graph(like, parse_yaml_value(topology, {}), agents);
    if (clocks.is_map()) scenario.set("clocks", std::move(clocks));
    return scenario;
  };
  const auto clocks = [](const char* type, const char* key, double value) {
    return map_node({{"type", Node::of_text(type)}, {key, Node::of_number(tidy(value))}});
  };
  const double unit = unit_of(like.model());
  const char* kite = "{type: edges, edges: [[1, 2], [2, 3], [3, 1], [3, 4]]}";
  std::vector<Node> networks{
      on_a_path(like, 2),
      network(kite, 4),
      on_a_path(like, 3),
      network(kite, 4, clocks("periodic", "period", unit)),
      network(like.graph().has_one_way_links()
                  ? "{type: edges, edges: [[1, 2], [2, 3], [3, 1], [1, 3]], directed: true}"
                  : "{type: ring, agents: 3}",
              3),
      network("{type: star, agents: 4}", 4,
              clocks("bernoulli", "probability", std::min(0.5, 1 / unit))),
      network("{type: ring, agents: 6}", 6)};
  networks.back().set("neighbor_selection", Node::of_text("round-robin"));
  return networks;
}

}  // namespace gossipsim::stress
