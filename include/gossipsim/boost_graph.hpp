#pragma once
// The only header that needs Boost.

#include <cstddef>
#include <map>
#include <string>

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>
#include <boost/range/iterator_range.hpp>
#include <gossipsim/graph.hpp>

namespace gossipsim::api {

/// From any Boost graph that lists its vertices and edges. The agents are in the order of the
/// vertices, with the ids 0, 1, ... See GraphData for the edges' directions.
template <class BoostGraph>
GraphData graph_data(const BoostGraph& graph) {
  GraphData data;
  std::map<typename boost::graph_traits<BoostGraph>::vertex_descriptor, std::size_t> places;
  for (const auto vertex : boost::make_iterator_range(vertices(graph))) {
    places.emplace_hint(places.end(), vertex, data.agents);
    data.ids.push_back(std::to_string(data.agents++));
  }
  for (const auto edge : boost::make_iterator_range(edges(graph)))
    data.edges.push_back({places.at(source(edge, graph)), places.at(target(edge, graph))});
  return data;
}

/// The same with a property map of weights, such as `get(boost::edge_weight, graph)`.
template <class BoostGraph, class WeightMap>
GraphData graph_data(const BoostGraph& graph, WeightMap weights) {
  GraphData data = graph_data(graph);
  using boost::get;
  for (const auto edge : boost::make_iterator_range(edges(graph)))
    data.weights.push_back(static_cast<double>(get(weights, edge)));
  return data;
}

}  // namespace gossipsim::api
