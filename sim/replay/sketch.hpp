#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/graph/graph.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// A small graph that is changed by hand, an agent or a link at a time. Agents stay where they
/// were drawn.
class Sketch {
 public:
  explicit Sketch(const Graph& graph);

  /// One entry of the edit `graph`. Throws InputError if it cannot be made.
  void apply(const Node& change);

  /// Throws InputError, without a place, if it has fallen apart.
  Graph graph() const;
  /// The `topology` that gives `ordered`, which is graph(), with its agents in the same order.
  Node topology(const Graph& ordered) const;
  /// The agent of the first graph that this one is, or is a copy of.
  AgentIndex ancestor(const std::string& id) const;

 private:
  struct Agent {
    std::string id;
    std::string label;
    Point position;
    AgentIndex ancestor;
  };
  // Agents are numbered as they come, and a number is never used twice.
  using Link = std::pair<std::size_t, std::size_t>;

  std::size_t number_of(const Node& id) const;
  Link link_between(std::size_t from, std::size_t to) const;
  Point free_spot_near(Point centre) const;
  void add_agent(const Node& neighbor);
  void remove_agent(const Node& id);
  void add_link(const Node& ends);
  void remove_link(const Node& ends);

  std::map<std::size_t, Agent> agents_;
  std::map<Link, double> weights_;              // Of every link.
  std::map<std::string, std::size_t> numbers_;  // By id, also of agents that are gone.
  bool is_directed_;
  bool is_weighted_;
  double usual_weight_ = 1;
  double usual_length_ = 1;
};

}  // namespace gossipsim
