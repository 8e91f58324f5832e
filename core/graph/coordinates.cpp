#include "core/graph/coordinates.hpp"

#include <algorithm>
#include <cstddef>
#include <numbers>

namespace gossipsim {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kMeanEarthRadius = 6371.0088;

// Breadth first from the agents that have a place. Each is moved aside in a direction of its own,
// so that the leaves of one hub do not hide it.
void place_among_neighbors(const Graph& graph, std::vector<AgentIndex> placed, double aside,
                           std::vector<Point>& points) {
  constexpr double kGoldenAngle = 2.399963;
  for (std::size_t next = 0; next < placed.size(); ++next) {
    for (const AgentIndex agent : graph.neighbors(placed[next])) {
      if (is_known(points[agent])) continue;
      Point sum{0, 0};
      double count = 0;
      for (const AgentIndex neighbor : graph.neighbors(agent)) {
        if (!is_known(points[neighbor])) continue;
        sum = {sum.x + points[neighbor].x, sum.y + points[neighbor].y};
        ++count;
      }
      const double angle = kGoldenAngle * static_cast<double>(placed.size());
      points[agent] = {sum.x / count + aside * std::cos(angle),
                       sum.y / count + aside * std::sin(angle)};
      if (is_known(points[agent])) placed.push_back(agent);
    }
  }
}

}  // namespace

double distance_between(const Graph& graph, AgentIndex a, AgentIndex b) {
  const Point from = graph.positions()[a];
  const Point to = graph.positions()[b];
  if (!graph.geographic()) return std::hypot(to.x - from.x, to.y - from.y);
  const auto haversine = [](double degrees) {
    return std::pow(std::sin(degrees * kRadiansPerDegree / 2), 2);
  };
  const double shrink = std::cos(from.y * kRadiansPerDegree) * std::cos(to.y * kRadiansPerDegree);
  const double of_angle = haversine(to.y - from.y) + shrink * haversine(to.x - from.x);
  return 2 * kMeanEarthRadius * std::asin(std::sqrt(std::clamp(of_angle, 0.0, 1.0)));
}

std::vector<Point> completed_positions(const Graph& graph) {
  std::vector<Point> points = graph.positions();
  std::vector<AgentIndex> placed;
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};
  for (AgentIndex agent = 0; agent < points.size(); ++agent) {
    if (!is_known(points[agent])) continue;
    placed.push_back(agent);
    low = {std::min(low.x, points[agent].x), std::min(low.y, points[agent].y)};
    high = {std::max(high.x, points[agent].x), std::max(high.y, points[agent].y)};
  }
  const double extent = std::max(high.x - low.x, high.y - low.y);
  if (2 * placed.size() < graph.agents() || !(extent > 0)) return {};
  place_among_neighbors(graph, placed, extent / 25, points);
  if (!std::all_of(points.begin(), points.end(), is_known)) return {};
  if (graph.geographic()) {
    // A degree of longitude shortens towards the poles.
    const double shrink = std::cos((low.y + high.y) / 2 * kRadiansPerDegree);
    for (Point& point : points) point.x *= shrink;
  }
  return points;
}

}  // namespace gossipsim
