// The spectrum and the layout.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include "core/graph/generators.hpp"
#include "core/graph/layout.hpp"
#include "core/graph/spectrum.hpp"
#include "tests/core/graph/build.hpp"

using namespace gossipsim;
using namespace gossipsim::generate;
using testing::build;

namespace {

// The Laplacian's eigenvalue for a wave of this length along a ring or a path.
double wave(double length) { return 4 * std::pow(std::sin(std::numbers::pi / length), 2); }

void check_exact(GraphDraft draft, double connectivity, double largest) {
  const Spectrum spectrum = laplacian_spectrum(build(std::move(draft)));
  CHECK(spectrum.exact);
  CHECK_THAT(spectrum.connectivity, WithinAbs(connectivity, 1e-12));
  CHECK_THAT(spectrum.largest, WithinAbs(largest, 1e-12));
}

void check_estimate(GraphDraft draft, double connectivity, double largest) {
  const Spectrum spectrum = laplacian_spectrum(build(std::move(draft)));
  CHECK_FALSE(spectrum.exact);
  CHECK(spectrum.connectivity >= 0.999 * connectivity);
  CHECK(spectrum.connectivity <= 2.1 * connectivity);
  CHECK_THAT(spectrum.largest, WithinRel(largest, 0.02));
}

int crossings(const GraphDraft& draft) {
  const std::vector<Point> at = layout(build(draft));
  const auto side = [&](Edge edge, AgentIndex agent) {
    return (at[edge.b].x - at[edge.a].x) * (at[agent].y - at[edge.a].y) -
           (at[edge.b].y - at[edge.a].y) * (at[agent].x - at[edge.a].x);
  };
  const auto parts = [&](Edge line, Edge edge) {
    return side(line, edge.a) * side(line, edge.b) < 0;
  };
  int twice = 0;
  for (const Edge first : draft.edges) {
    for (const Edge second : draft.edges) twice += parts(first, second) && parts(second, first);
  }
  return twice / 2;
}

}  // namespace

TEST_CASE("small graphs have their known spectra") {
  check_exact(ring(1), 0, 0);
  check_exact(path(2), 2, 2);
  check_exact(ring(12), wave(12), 4);
  check_exact(path(9), wave(18), 4 - wave(18));
  check_exact(star(9), 1, 9);
  check_exact(complete(9), 9, 9);
  check_exact(hypercube(16), 2, 8);
  check_exact(grid(3, 5), wave(10), 8 - wave(10) - wave(6));
  check_exact(torus(4, 6), wave(6), 8);
  check_exact({.agents = 4, .edges = {{0, 1}, {2, 3}}}, 0, 2);
}

TEST_CASE("estimates on large graphs are close to the known spectra") {
  check_estimate(ring(20'000), wave(20'000), 4);
  check_estimate(path(20'000), wave(40'000), 4);
  check_estimate(torus(40, 300), wave(300), 8);
  check_estimate(grid(90, 90), wave(180), 8);
  check_estimate(star(5000), 1, 5000);
  check_estimate(complete(510), 510, 510);
  check_estimate(hypercube(2048), 2, 22);
  // Cliques of k: the roots of x^2 - (k + 2) x + 2.
  check_estimate(barbell(600), 151 - std::sqrt(151 * 151 - 2), 302);
  // Friedman's theorem: all but the first lie about within d +- 2 sqrt(d - 1).
  Rng rng = testing::seeded();
  check_estimate(regular(5000, 5, rng), 0.98, 9);
}

TEST_CASE("a ring is drawn round") {
  const std::size_t agents = GENERATE(3, 8, 150);
  const std::vector<Point> at = layout(build(ring(agents)));
  const double radius = std::hypot(at[0].x, at[0].y);
  CHECK_THAT(2 * std::numbers::pi * radius, WithinRel(static_cast<double>(agents), 0.3));
  for (const Point point : at) CHECK_THAT(std::hypot(point.x, point.y), WithinRel(radius, 0.02));
}

TEST_CASE("a grid is drawn along the axes") {
  const GraphDraft draft = grid(7, 7);
  const std::vector<Point> at = layout(build(draft));
  for (const Edge edge : draft.edges) {
    const double across = std::abs(at[edge.a].x - at[edge.b].x);
    const double up = std::abs(at[edge.a].y - at[edge.b].y);
    CHECK(std::min(across, up) < 0.2 * std::max(across, up));
  }
}

TEST_CASE("small planar graphs are drawn untangled") {
  const GraphDraft kite{.agents = 5, .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 2}}};
  GraphDraft abilene{.agents = 11};
  abilene.edges = {{0, 1}, {0, 2}, {1, 10}, {2, 9}, {3, 4},  {3, 6}, {4, 5},
                   {4, 6}, {5, 8}, {6, 7},  {7, 8}, {7, 10}, {8, 9}, {9, 10}};
  CHECK(crossings(kite) == 0);
  CHECK(crossings(abilene) == 0);
  CHECK(crossings(tree(15)) == 0);
  CHECK(crossings(complete(5)) > 0);
}

TEST_CASE("no two agents are drawn on one spot") {
  for (const GraphDraft& draft : {path(2), star(12), complete(6), GraphDraft{.agents = 3}}) {
    const std::vector<Point> at = layout(build(draft));
    for (std::size_t a = 0; a < at.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        CHECK(std::hypot(at[a].x - at[b].x, at[a].y - at[b].y) > 0.2);
      }
    }
  }
}

TEST_CASE("a graph's own positions are its layout") {
  CHECK(layout(build({.agents = 2, .positions = {{3, 4}, {5, 6}}})).at(1).y == 6);
}
