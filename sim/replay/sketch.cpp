#include "sim/replay/sketch.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "core/graph/components.hpp"
#include "core/graph/layout.hpp"
#include "core/text/tokens.hpp"
#include "sim/replay/node_lists.hpp"

namespace gossipsim {
namespace {

double length_between(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

}  // namespace

Sketch::Sketch(const Graph& graph)
    : is_directed_(graph.is_directed()), is_weighted_(!graph.weights().empty()) {
  const std::vector<Point> points = layout(graph);
  double total_weight = 0;
  double total_length = 0;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const std::string id = graph.id(agent);
    agents_[agent] = {id, graph.labels().empty() ? id : graph.labels()[agent], points[agent],
                      agent};
    numbers_[id] = agent;
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      if (!graph.is_link(arc)) continue;
      const double weight = is_weighted_ ? graph.weights()[arc] : 1;
      // A list of edges can give no other weights.
      is_weighted_ = is_weighted_ && weight > 0;
      weights_[link_between(agent, graph.target(arc))] = weight;
      total_weight += weight;
      total_length += length_between(points[agent], points[graph.target(arc)]);
    }
  }
  if (!(total_length > 0)) return;
  usual_weight_ = total_weight / static_cast<double>(weights_.size());
  usual_length_ = total_length / static_cast<double>(weights_.size());
}

std::size_t Sketch::number_of(const Node& id) const {
  const auto found = numbers_.find(id.text);
  if (found == numbers_.end() || !agents_.contains(found->second))
    id.fail("there is no agent " + quote(id.text));
  return found->second;
}

Sketch::Link Sketch::link_between(std::size_t from, std::size_t to) const {
  return is_directed_ || from < to ? Link{from, to} : Link{to, from};
}

// A link's length away, where the others crowd least.
Point Sketch::free_spot_near(Point centre) const {
  constexpr int kDirections = 24;
  Point best = centre;
  double least_crowding = kInfinity;
  for (int direction = 0; direction < kDirections; ++direction) {
    const double angle = 2 * std::numbers::pi * direction / kDirections;
    const Point spot{centre.x + usual_length_ * std::cos(angle),
                     centre.y + usual_length_ * std::sin(angle)};
    double crowding = 0;
    for (const auto& [number, agent] : agents_)
      crowding += std::pow(usual_length_ / length_between(spot, agent.position), 2);
    if (crowding >= least_crowding) continue;
    least_crowding = crowding;
    best = spot;
  }
  return best;
}

void Sketch::add_agent(const Node& neighbor) {
  const std::size_t old = number_of(neighbor);
  const std::size_t number = numbers_.size();
  std::size_t name = numbers_.contains("0") ? number : number + 1;
  while (numbers_.contains(std::to_string(name))) ++name;
  const std::string id = std::to_string(name);
  const Agent added{id, id, free_spot_near(agents_.at(old).position), agents_.at(old).ancestor};
  agents_[number] = added;
  numbers_[id] = number;
  weights_[link_between(old, number)] = weights_[link_between(number, old)] = usual_weight_;
}

void Sketch::remove_agent(const Node& id) {
  const std::size_t number = number_of(id);
  if (agents_.size() <= 2) throw InputError("a network needs two agents");
  agents_.erase(number);
  std::erase_if(weights_, [number](const auto& entry) {
    return entry.first.first == number || entry.first.second == number;
  });
}

void Sketch::add_link(const Node& ends) {
  const std::size_t from = number_of(ends.items[0]);
  const std::size_t to = number_of(ends.items[1]);
  if (from == to) ends.fail("a link needs two different agents");
  if (!weights_.emplace(link_between(from, to), usual_weight_).second)
    ends.fail("that link is already there");
}

void Sketch::remove_link(const Node& ends) {
  const std::size_t a = number_of(ends.items[0]);
  const std::size_t b = number_of(ends.items[1]);
  if (weights_.erase({a, b}) + weights_.erase({b, a}) == 0) ends.fail("there is no such link");
}

void Sketch::apply(const Node& change) {
  if (change.items.size() != 1)
    change.fail("needs exactly one of add_agent, remove_agent, add_link and remove_link");
  const Node& action = change.items[0];
  if (action.key == "add_agent") add_agent(action);
  if (action.key == "remove_agent") remove_agent(action);
  if (action.key == "add_link") add_link(action);
  if (action.key == "remove_link") remove_link(action);
}

Graph Sketch::graph() const {
  GraphDraft draft{.agents = agents_.size(), .directed = is_directed_};
  std::map<std::size_t, AgentIndex> places;
  for (const auto& [number, agent] : agents_) {
    places[number] = static_cast<AgentIndex>(draft.ids.size());
    draft.ids.push_back(agent.id);
    draft.labels.push_back(agent.label);
    draft.positions.push_back(agent.position);
  }
  for (const auto& [link, weight] : weights_)
    draft.edges.push_back({places[link.first], places[link.second]});
  Remarks none;
  Graph built(std::move(draft), none);
  if (const std::size_t parts = component_sizes(built).size(); parts > 1) {
    throw InputError(
        fmt::format("that would split the network into {} parts for good; add a link first, or cut "
                    "or crash instead",
                    parts));
  }
  return built;
}

Node Sketch::topology(const Graph& ordered) const {
  std::vector<Node> rows;
  const auto add_row = [&](Link link, double weight) {
    Node& row = rows.emplace_back(list_node(
        {Node::of_text(agents_.at(link.first).id), Node::of_text(agents_.at(link.second).id)}));
    if (is_weighted_) row.items.push_back(Node::of_number(weight));
  };
  // Agents with names are in the order in which the rows first name them. Loops do only that.
  bool is_in_numeric_order = true;
  for (const auto& [number, agent] : agents_)
    is_in_numeric_order &= std::to_string(parse_integer(agent.id).value_or(0)) == agent.id;
  for (AgentIndex agent = 0; !is_in_numeric_order && agent < ordered.agents(); ++agent) {
    const std::size_t number = numbers_.at(ordered.id(agent));
    add_row({number, number}, 1);
  }
  for (const auto& [link, weight] : weights_) add_row(link, weight);
  Node node = typed_node("edges");
  node.set("edges", list_node(std::move(rows)));
  node.set("directed", Node::of_scalar(is_directed_ ? "true" : "false"));
  return node;
}

AgentIndex Sketch::ancestor(const std::string& id) const {
  return agents_.at(numbers_.at(id)).ancestor;
}

}  // namespace gossipsim
