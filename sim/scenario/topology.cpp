#include "sim/scenario/topology.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/components.hpp"
#include "core/support/joined_text.hpp"
#include "sim/scenario/changing_topologies.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

std::vector<TopologyType> topology_types(const GraphDraft* given) {
  std::vector<TopologyType> types = fixed_topology_types(given);
  for (TopologyType& type : changing_topology_types()) types.push_back(std::move(type));
  return types;
}

const TopologyType& named_type(const Node& topology) {
  static const std::vector<TopologyType> types = topology_types(nullptr);
  return entry_for(types, topology);
}

const char* want_of_connection(const Graph& graph) {
  if (graph.schedule() == nullptr)
    return graph.is_directed() ? "the graph is not strongly connected"
                               : "the graph is disconnected";
  return graph.is_directed() ? "the union of its links over all time is not strongly connected"
                             : "the union of its links over all time is disconnected";
}

std::string list_sizes(const std::vector<std::size_t>& sizes) {
  constexpr std::ptrdiff_t kShown = 20;
  return fmt::format("{} components, of sizes {}{}", sizes.size(),
                     joined_text(std::span(sizes).first(std::min(kShown, std::ssize(sizes))), ", "),
                     std::ssize(sizes) > kShown ? ", ..." : "");
}

// Many tries for a small graph, few for one that takes seconds to draw.
std::size_t most_draws(const Graph& graph) {
  return std::clamp<std::size_t>(10'000'000 / (graph.agents() + graph.edges()), 2, 200);
}

}  // namespace

Shape topology_shape(const GraphDraft* given) { return choice_of(topology_types(given)); }

bool is_random_topology(const Node& topology) {
  if (const Node* graphs = topology.find("graphs"))
    return std::ranges::any_of(graphs->items, is_random_topology);
  return topology.type() != kGivenTopology &&
         named_type(topology).connectivity == Connectivity::kByChance && !topology.has("positions");
}

Graph build_graph(const Node& topology, const GraphDraft* given, const Streams& streams,
                  Remarks& remarks) {
  const TopologyType type =
      given != nullptr ? entry_for(topology_types(given), topology) : named_type(topology);
  const bool is_random = is_random_topology(topology);
  Rng rng = streams.open(Purpose::kGraph);
  for (std::size_t draws = 1;; ++draws) {
    Graph graph =
        topology.blamed_for([&] { return Graph(type.make(topology, rng, remarks), remarks); });
    if (type.connectivity == Connectivity::kCertain) return graph;
    const std::vector<std::size_t> sizes = component_sizes(graph);
    if (sizes.size() == 1) {
      if (draws > 1)
        remarks.notes.push_back(fmt::format("the graph was connected at draw {}", draws));
      return graph;
    }
    if (topology["component"].text == "largest") {
      const std::size_t kept = std::ranges::max(sizes);
      if (2 * kept < graph.agents() || kept == 1) {
        remarks.warnings.push_back(topology["component"].located(
            fmt::format("this keeps only {} of {} agents, since {}: it has {}", kept,
                        graph.agents(), want_of_connection(graph), list_sizes(sizes))));
      } else {
        remarks.notes.push_back("kept the largest of the graph's " + list_sizes(sizes));
      }
      return largest_component(graph);
    }
    if (!is_random || draws >= most_draws(graph)) {
      // A doubt about how the file was read is the likelier cause.
      const std::vector<std::string>& said =
          topology.type() == "contacts" ? remarks.notes : remarks.warnings;
      const std::string doubt = said.empty() ? "" : ". Note also: " + said.back();
      topology.fail(fmt::format("{}{}: it has {}; add edges, or set "
                                "\"component: largest\"",
                                want_of_connection(graph),
                                is_random ? fmt::format(" after {} draws", draws) : "",
                                list_sizes(sizes)) +
                    doubt);
    }
  }
}

}  // namespace gossipsim
