#include "core/graph/search.hpp"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/two_bit_color_map.hpp>

#include "core/graph/boost_concepts.hpp"

namespace gossipsim {
namespace {

class Recorder : public boost::default_bfs_visitor {
 public:
  explicit Recorder(SearchTree& tree) : tree_(&tree) {}

  void examine_vertex(AgentIndex agent, const Walk& /*walk*/) { tree_->order.push_back(agent); }
  void tree_edge(ArcIndex arc, const Walk& walk) {
    const AgentIndex parent = tree_->order.back();
    tree_->parent[walk.graph.target(arc)] = parent;
    tree_->hops[walk.graph.target(arc)] = tree_->hops[parent] + 1;
  }

 private:
  SearchTree* tree_;
};

}  // namespace

SearchTree breadth_first(const Graph& graph, AgentIndex root, Heading heading,
                         std::span<const AgentIndex> avoided) {
  SearchTree tree;
  tree.order.reserve(graph.agents());
  tree.parent.resize(graph.agents());
  tree.hops.assign(graph.agents(), SearchTree::kUnreached);
  tree.hops[root] = 0;
  boost::two_bit_color_map<> colors(graph.agents());
  for (const AgentIndex agent : avoided) put(colors, agent, boost::two_bit_black);
  boost::queue<AgentIndex> queue;
  boost::breadth_first_visit(Walk{graph, heading}, root, queue, Recorder(tree), colors);
  return tree;
}

}  // namespace gossipsim
