#include "core/graph/search.hpp"

#include <utility>

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/two_bit_color_map.hpp>
#include <boost/iterator/counting_iterator.hpp>

namespace gossipsim {
namespace boost_view {

// Boost's IncidenceGraph concept over our arrays, so that searching needs no copy of them.
struct View {
  using vertex_descriptor = AgentIndex;
  using edge_descriptor = ArcIndex;
  using out_edge_iterator = boost::counting_iterator<ArcIndex>;
  using degree_size_type = std::uint32_t;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::disallow_parallel_edge_tag;
  using traversal_category = boost::incidence_graph_tag;

  const Graph* graph;
};

auto out_edges(AgentIndex agent, const View& view) {
  return std::pair<View::out_edge_iterator, View::out_edge_iterator>(view.graph->first_arc(agent),
                                                                     view.graph->end_arc(agent));
}
std::uint32_t out_degree(AgentIndex agent, const View& view) { return view.graph->degree(agent); }
AgentIndex source(ArcIndex arc, const View& view) { return view.graph->source(arc); }
AgentIndex target(ArcIndex arc, const View& view) { return view.graph->target(arc); }

}  // namespace boost_view

namespace {

class Recorder : public boost::default_bfs_visitor {
 public:
  explicit Recorder(SearchTree& tree) : tree_(&tree) {}

  void examine_vertex(AgentIndex agent, const boost_view::View&) { tree_->order.push_back(agent); }
  void tree_edge(ArcIndex arc, const boost_view::View& view) {
    const AgentIndex parent = tree_->order.back();
    tree_->parent[target(arc, view)] = parent;
    tree_->hops[target(arc, view)] = tree_->hops[parent] + 1;
  }

 private:
  SearchTree* tree_;
};

}  // namespace

SearchTree breadth_first(const Graph& graph, AgentIndex root) {
  SearchTree tree;
  tree.order.reserve(graph.agents());
  tree.parent.resize(graph.agents());
  tree.hops.assign(graph.agents(), SearchTree::kUnreached);
  tree.hops[root] = 0;
  boost::queue<AgentIndex> queue;
  boost::breadth_first_visit(boost_view::View{&graph}, root, queue, Recorder(tree),
                             boost::two_bit_color_map<>(graph.agents()));
  return tree;
}

}  // namespace gossipsim
