#pragma once
// Makes Graph a Boost incidence and vertex-list graph, so that Boost.Graph's algorithms run on it
// in place. A vertex is an agent, and an edge is an arc.

#include <cstddef>
#include <cstdint>
#include <utility>

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/property_map/property_map.hpp>

#include "core/graph/graph.hpp"

template <>
struct boost::graph_traits<gossipsim::Graph> {
  struct Traversal : incidence_graph_tag, vertex_list_graph_tag {};

  using vertex_descriptor = gossipsim::AgentIndex;
  using edge_descriptor = gossipsim::ArcIndex;
  using vertex_iterator = counting_iterator<vertex_descriptor>;
  using out_edge_iterator = counting_iterator<edge_descriptor>;
  using vertices_size_type = std::size_t;
  using degree_size_type = std::uint32_t;
  using directed_category = undirected_tag;
  using edge_parallel_category = disallow_parallel_edge_tag;
  using traversal_category = Traversal;

  static vertex_descriptor null_vertex() { return ~vertex_descriptor{0}; }
};

template <>
struct boost::property_map<gossipsim::Graph, boost::vertex_index_t> {
  using type = typed_identity_property_map<gossipsim::AgentIndex>;
  using const_type = type;
};

namespace gossipsim {

using IndexRange =
    std::pair<boost::counting_iterator<std::uint32_t>, boost::counting_iterator<std::uint32_t>>;

inline std::size_t num_vertices(const Graph& graph) { return graph.agents(); }
inline IndexRange vertices(const Graph& graph) {
  return {0, static_cast<AgentIndex>(graph.agents())};
}
inline IndexRange out_edges(AgentIndex agent, const Graph& graph) {
  return {graph.first_arc(agent), graph.end_arc(agent)};
}
inline std::uint32_t out_degree(AgentIndex agent, const Graph& graph) {
  return graph.degree(agent);
}
inline AgentIndex source(ArcIndex arc, const Graph& graph) { return graph.source(arc); }
inline AgentIndex target(ArcIndex arc, const Graph& graph) { return graph.target(arc); }
inline auto get(boost::vertex_index_t /*tag*/, const Graph& /*graph*/) {
  return boost::typed_identity_property_map<AgentIndex>();
}

}  // namespace gossipsim
