#include "sim/replay/stage.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "core/graph/search.hpp"
#include "sim/storage/drawing_json.hpp"
#include "sim/study/drawing.hpp"

namespace gossipsim {

Stage::Stage(const Graph& graph) : graph_(graph) {
  std::vector<bool> shown(graph.agents());
  std::size_t edges = 0;
  for (const AgentIndex agent : breadth_first(graph, 0).order) {
    edges += std::ranges::count_if(graph.neighbors(agent),
                                   [&](AgentIndex neighbor) { return shown[neighbor]; });
    if (agents_.size() == kMostAgents || edges > kMostEdges) break;
    shown[agent] = true;
    agents_.push_back(agent);
  }
  std::ranges::sort(agents_);
}

std::optional<std::size_t> Stage::place(AgentIndex agent) const {
  const auto found = std::ranges::lower_bound(agents_, agent);
  if (found == agents_.end() || *found != agent) return std::nullopt;
  return found - agents_.begin();
}

Json Stage::drawing() const {
  GraphDraft part{.agents = agents_.size(),
                  .geographic = graph_.geographic(),
                  .directed = graph_.is_directed()};
  std::vector<std::string> ids;
  std::vector<std::string> labels;
  for (const AgentIndex agent : agents_) {
    ids.push_back(graph_.id(agent));
    labels.push_back(graph_.labels().empty() ? graph_.id(agent) : graph_.labels()[agent]);
    if (!graph_.positions().empty()) part.positions.push_back(graph_.positions()[agent]);
    for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc) {
      const auto other = place(graph_.target(arc));
      if (other && graph_.is_link(arc))
        part.edges.push_back(
            {static_cast<AgentIndex>(ids.size() - 1), static_cast<AgentIndex>(*other)});
    }
  }
  Remarks none;
  Drawing drawing = describe_drawing(Graph(std::move(part), none)).value_or(Drawing());
  drawing.ids = std::move(ids);
  drawing.labels = std::move(labels);
  return drawing_to_json(drawing);
}

}  // namespace gossipsim
