#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "core/graph/graph.hpp"
#include "fuzz/harness.hpp"

namespace gossipsim::fuzz {

/// As `feed`, for a reader that returns a draft, and checks the graph made from it.
template <class Reader>
int feed_graph(const std::uint8_t* data, std::size_t size, Reader read) {
  // A size line can ask for millions of agents, which would only slow the search.
  constexpr std::size_t kMostAgents = 10'000;
  return feed(data, size, [&](const TextFile& file, Remarks& remarks) {
    GraphDraft draft = read(file, remarks);
    if (draft.agents > kMostAgents) return;
    const Graph graph(std::move(draft), remarks);
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      require(graph.find_agent(graph.id(agent)) == agent, "an id finds its agent");
      require(is_utf8(graph.id(agent)), "an id is UTF-8");
    }
    for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
      require(graph.reverse(graph.reverse(arc)) == arc && graph.source(arc) != graph.target(arc),
              "arcs come in pairs, and none is a loop");
    }
    const auto& weights = graph.weights();
    require(std::all_of(weights.begin(), weights.end(), [](double w) { return std::isfinite(w); }),
            "weights are finite");
    require(std::all_of(graph.labels().begin(), graph.labels().end(), is_utf8), "labels are UTF-8");
    require(weights.empty() || weights.size() == graph.arcs(), "each arc has a weight, or none");
    for (const std::size_t count : {graph.labels().size(), graph.positions().size()})
      require(count == 0 || count == graph.agents(), "all agents have an attribute, or none");
  });
}

}  // namespace gossipsim::fuzz
