#include "sim/study/drawing.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/graph/layout.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostAgentsDrawn = 1000;
constexpr std::size_t kMostEdgesDrawn = 20'000;

}  // namespace

std::optional<Drawing> describe_drawing(const Graph& graph) {
  if (graph.agents() > kMostAgentsDrawn || graph.edges() > kMostEdgesDrawn) return std::nullopt;
  const std::vector<Point> points = layout(graph);
  Drawing drawing;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    drawing.ids.push_back(graph.id(agent));
    drawing.positions.push_back({points[agent].x, points[agent].y});
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      const AgentIndex neighbor = graph.target(arc);
      if (graph.is_directed() && graph.carries(arc)) drawing.arrows.push_back({agent, neighbor});
      if (agent > neighbor) continue;
      drawing.edges.push_back({agent, neighbor});
      if (graph.schedule() != nullptr)
        drawing.presence.push_back(
            std::max(graph.presence(arc), graph.presence(graph.reverse(arc))));
    }
  }
  drawing.labels = graph.labels().empty() ? drawing.ids : graph.labels();
  return drawing;
}

}  // namespace gossipsim
