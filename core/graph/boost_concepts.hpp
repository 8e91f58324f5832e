#pragma once
// Makes a Graph a Boost incidence and vertex-list graph, so that Boost.Graph's algorithms run on it
// in place. A vertex is an agent, and an edge is an arc.

#include <cstddef>
#include <cstdint>
#include <utility>

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/property_map/property_map.hpp>

#include "core/graph/search.hpp"

namespace gossipsim {

/// A graph, as it is for those who head one way. An arc that they cannot take is a loop.
struct Walk {
  const Graph& graph;
  Heading heading;

  bool can_take(ArcIndex arc) const {
    return heading == Heading::kAny ||
           graph.carries(heading == Heading::kForward ? arc : graph.reverse(arc));
  }
};

}  // namespace gossipsim

template <>
struct boost::graph_traits<gossipsim::Walk> {
  struct Traversal : incidence_graph_tag, vertex_list_graph_tag {};

  using vertex_descriptor = gossipsim::AgentIndex;
  using edge_descriptor = gossipsim::ArcIndex;
  using vertex_iterator = counting_iterator<vertex_descriptor>;
  using out_edge_iterator = counting_iterator<edge_descriptor>;
  using vertices_size_type = std::size_t;
  using degree_size_type = std::uint32_t;
  using directed_category = directed_tag;
  using edge_parallel_category = allow_parallel_edge_tag;
  using traversal_category = Traversal;

  static vertex_descriptor null_vertex() { return ~vertex_descriptor{0}; }
};

template <>
struct boost::property_map<gossipsim::Walk, boost::vertex_index_t> {
  using type = typed_identity_property_map<gossipsim::AgentIndex>;
  using const_type = type;
};

namespace gossipsim {

using IndexRange =
    std::pair<boost::counting_iterator<std::uint32_t>, boost::counting_iterator<std::uint32_t>>;

inline std::size_t num_vertices(const Walk& walk) { return walk.graph.agents(); }
inline IndexRange vertices(const Walk& walk) {
  return {0, static_cast<AgentIndex>(walk.graph.agents())};
}
inline IndexRange out_edges(AgentIndex agent, const Walk& walk) {
  return {walk.graph.first_arc(agent), walk.graph.end_arc(agent)};
}
inline std::uint32_t out_degree(AgentIndex agent, const Walk& walk) {
  return walk.graph.degree(agent);
}
inline AgentIndex source(ArcIndex arc, const Walk& walk) { return walk.graph.source(arc); }
inline AgentIndex target(ArcIndex arc, const Walk& walk) {
  return walk.can_take(arc) ? walk.graph.target(arc) : walk.graph.source(arc);
}
inline auto get(boost::vertex_index_t /*tag*/, const Walk& /*walk*/) {
  return boost::typed_identity_property_map<AgentIndex>();
}

}  // namespace gossipsim
