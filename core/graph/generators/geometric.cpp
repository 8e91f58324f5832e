// Disc graphs. The points are cut into vertical strips one radius wide and swept upwards, which,
// unlike a grid of cells, stays fast however they cluster.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "core/graph/generators.hpp"
#include "core/graph/generators/draft.hpp"

namespace gossipsim::generate {
namespace {

struct Site {
  Point at;
  AgentIndex agent;
};

using Strip = std::span<const Site>;

void require_radius(double radius) {
  require(radius > 0 && std::isfinite(radius), "radius", radius, "positive");
}

// Ties go by agent, so that the order of the edges is the same with every standard library.
template <double Point::*Axis>
bool comes_before(const Site& a, const Site& b) {
  return a.at.*Axis != b.at.*Axis ? a.at.*Axis < b.at.*Axis : a.agent < b.agent;
}

std::vector<Strip> cut_into_strips(std::vector<Site>& sites, double width) {
  std::sort(sites.begin(), sites.end(), comes_before<&Point::x>);
  std::vector<Strip> strips;
  for (auto begin = sites.begin(); begin != sites.end();) {
    const auto end = std::find_if(
        begin, sites.end(), [&](const Site& site) { return site.at.x - begin->at.x > width; });
    std::sort(begin, end, comes_before<&Point::y>);
    strips.emplace_back(&*begin, end - begin);
    begin = end;
  }
  return strips;
}

template <class Visit>
void visit_near(const Site& site, Strip upwards, double reach, Visit& visit) {
  for (const Site& other : upwards) {
    const double across = (other.at.x - site.at.x) / reach;
    const double up = (other.at.y - site.at.y) / reach;
    if (up > 1) return;
    if (across * across + up * up <= 1) visit(Edge{site.agent, other.agent});
  }
}

template <class Visit>
void visit_close_pairs(const std::vector<Strip>& strips, double reach, Visit visit) {
  for (std::size_t s = 0; s < strips.size(); ++s) {
    Strip beside = s + 1 < strips.size() ? strips[s + 1] : Strip();
    for (std::size_t i = 0; i < strips[s].size(); ++i) {
      const Site& site = strips[s][i];
      while (!beside.empty() && site.at.y - beside.front().at.y > reach) beside = beside.subspan(1);
      visit_near(site, strips[s].subspan(i + 1), reach, visit);
      visit_near(site, beside, reach, visit);
    }
  }
}

// For two uniform points of the unit square; past radius 1 it is within 3% of certain.
double chance_within(double radius) {
  if (radius > 1) return 1;
  return radius * radius * (std::numbers::pi - radius * 8 / 3 + radius * radius / 2);
}

}  // namespace

void connect_within(GraphDraft& draft, double radius) {
  require_radius(radius);
  // Points written exactly one radius apart, such as 0.3 and 0.4, must not be parted by rounding.
  const double reach = radius * (1 + 1e-12);
  std::vector<Site> sites(draft.positions.size());
  for (AgentIndex agent = 0; agent < sites.size(); ++agent) {
    sites[agent] = {draft.positions[agent], agent};
  }
  const std::vector<Strip> strips = cut_into_strips(sites, reach);
  std::size_t edges = draft.edges.size();
  visit_close_pairs(strips, reach, [&](Edge) {
    if (++edges <= kMaxEdges) return;
    throw InputError(
        fmt::format("radius {} gives more than the limit of {} edges", radius, kMaxEdges));
  });
  check_graph_size(static_cast<double>(sites.size()), static_cast<double>(edges));
  draft.edges.reserve(edges);
  visit_close_pairs(strips, reach, [&](Edge edge) { draft.edges.push_back(edge); });
}

GraphDraft geometric(std::size_t agents, double radius, Rng& rng) {
  require_radius(radius);
  GraphDraft draft = start_draft(agents, chance_within(radius) * pairs_among(agents));
  draft.positions.resize(agents);
  for (Point& position : draft.positions) position = {rng.uniform(), rng.uniform()};
  connect_within(draft, radius);
  return draft;
}

}  // namespace gossipsim::generate
