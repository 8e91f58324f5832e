#include "core/graph/generators.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include "core/graph/components.hpp"
#include "core/graph/limits.hpp"
#include "tests/core/graph/build.hpp"

using namespace gossipsim;
using namespace gossipsim::generate;
using testing::build;
using testing::seeded;

namespace {

using Histogram = std::map<std::size_t, std::size_t>;

Histogram degrees(GraphDraft draft) {
  const Graph graph = build(std::move(draft));
  Histogram counts;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) ++counts[graph.degree(agent)];
  return counts;
}

}  // namespace

TEST_CASE("fixed graphs have their textbook degrees") {
  CHECK(degrees(ring(7)) == Histogram{{2, 7}});
  CHECK(degrees(path(7)) == Histogram{{1, 2}, {2, 5}});
  CHECK(degrees(star(7)) == Histogram{{1, 6}, {6, 1}});
  CHECK(degrees(complete(7)) == Histogram{{6, 7}});
  CHECK(degrees(tree(15)) == Histogram{{1, 8}, {2, 1}, {3, 6}});
  CHECK(degrees(barbell(9)) == Histogram{{3, 3}, {4, 5}, {5, 1}});
  CHECK(degrees(hypercube(32)) == Histogram{{5, 32}});
  CHECK(degrees(grid(4, 5)) == Histogram{{2, 4}, {3, 10}, {4, 6}});
  CHECK(degrees(torus(3, 5)) == Histogram{{4, 15}});
  CHECK(degrees(torus(2, 2)) == Histogram{{2, 4}});
  CHECK(degrees(torus(2, 5)) == Histogram{{3, 10}});
}

TEST_CASE("one agent has no edge and two have one") {
  for (const auto make : {ring, path, star, complete, tree, barbell, hypercube}) {
    CHECK(degrees(make(1)) == Histogram{{0, 1}});
    CHECK(degrees(make(2)) == Histogram{{1, 2}});
    CHECK_THROWS_WITH(make(0), contains("agents is 0"));
    CHECK_THROWS_WITH(make(std::size_t{1} << 62), contains("past the limit"));
  }
}

TEST_CASE("impossible parameters are refused with their rule") {
  Rng rng = seeded();
  CHECK_THROWS_WITH(hypercube(12), contains("power of two"));
  CHECK_THROWS_WITH(grid(0, 3), contains("rows is 0"));
  CHECK_THROWS_WITH(torus(std::size_t{1} << 32, std::size_t{1} << 32), contains("past the limit"));
  CHECK_THROWS_WITH(ring(kMaxAgents + 1), contains("50000001 agents"));
  CHECK_THROWS_WITH(complete(30'000), contains("449985000 edges"));
  CHECK_THROWS_WITH(erdos_renyi(5, 1.5, rng), contains("between 0 and 1"));
  CHECK_THROWS_WITH(erdos_renyi(1'000'000, 0.5, rng), contains("edges is past the limit"));
  CHECK_THROWS_WITH(regular(5, 3, rng), contains("even when agents (5) is odd"));
  CHECK_THROWS_WITH(regular(4, 4, rng), contains("less than agents"));
  CHECK_THROWS_WITH(small_world(9, 3, 0.1, rng), contains("even"));
  CHECK_THROWS_WITH(small_world(9, 4, std::nan(""), rng), contains("rewire"));
  CHECK_THROWS_WITH(scale_free(3, 3, rng), contains("attach is 3"));
  CHECK_THROWS_WITH(geometric(5, 0, rng), contains("positive"));
  CHECK_THROWS_WITH(geometric(1'000'000, 0.5, rng), contains("edges is past the limit"));
}

TEST_CASE("regular graphs exist at every feasible degree") {
  Rng rng = seeded();
  for (std::size_t agents = 1; agents <= 40; ++agents) {
    for (std::size_t degree = 0; degree < agents; degree += 1 + agents % 2) {
      REQUIRE(degrees(regular(agents, degree, rng)) == Histogram{{degree, agents}});
    }
  }
  CHECK(component_sizes(build(regular(5000, 2, rng))).size() == 1);
}

TEST_CASE("every pair is equally likely in Erdos-Renyi and regular graphs") {
  constexpr int kDraws = 3000;
  const bool is_regular = GENERATE(false, true);
  Rng rng = seeded();
  std::map<std::pair<AgentIndex, AgentIndex>, int> counts;
  for (int draw = 0; draw < kDraws; ++draw) {
    const GraphDraft draft = is_regular ? regular(10, 3, rng) : erdos_renyi(10, 1.0 / 3, rng);
    for (const Edge& edge : draft.edges) ++counts[std::minmax(edge.a, edge.b)];
  }
  REQUIRE(counts.size() == 45);
  for (const auto& entry : counts) {
    CHECK_THAT(entry.second, WithinAbs(kDraws / 3.0, 4 * std::sqrt(kDraws * 2.0 / 9)));
  }
}

TEST_CASE("Erdos-Renyi runs from empty to complete") {
  Rng rng = seeded();
  CHECK(erdos_renyi(9, 0, rng).edges.empty());
  CHECK(erdos_renyi(9, 1e-300, rng).edges.empty());
  CHECK(degrees(erdos_renyi(9, 1, rng)) == Histogram{{8, 9}});
}

TEST_CASE("a small world rewires the stated share of its edges") {
  Rng rng = seeded();
  CHECK(degrees(small_world(20, 6, 0, rng)) == Histogram{{6, 20}});
  CHECK(degrees(small_world(7, 6, 1, rng)) == Histogram{{6, 7}});
  CHECK(build(small_world(30, 20, 1, rng)).edges() == 300);
  const Graph graph = build(small_world(5000, 4, 0.2, rng));
  double moved = 0;
  for (AgentIndex agent = 0; agent < 5000; ++agent) {
    for (const AgentIndex step : {1, 2}) moved += !graph.find_arc(agent, (agent + step) % 5000);
  }
  CHECK(graph.edges() == 10'000);
  CHECK_THAT(moved, WithinAbs(2000, 4 * std::sqrt(10'000 * 0.2 * 0.8)));
}

TEST_CASE("scale-free degrees follow 2m(m+1) / k(k+1)(k+2)") {
  Rng rng = seeded();
  Histogram counts = degrees(scale_free(20'000, 2, rng));
  CHECK(counts.begin()->first == 2);
  for (const std::size_t k : {2, 3, 4, 8}) {
    const double expected = 20'000 * 12.0 / (k * (k + 1) * (k + 2));
    CHECK_THAT(counts[k], WithinAbs(expected, 4 * std::sqrt(expected)));
  }
  CHECK(build(scale_free(50, 3, rng)).edges() == 6 + 46 * 3);
}

TEST_CASE("a geometric graph joins exactly the close pairs") {
  const double radius = GENERATE(0.01, 0.13, 0.6, 2.0);
  Rng rng = seeded();
  const Graph graph = build(geometric(200, radius, rng));
  const auto& at = graph.positions();
  int wrong = 0;
  for (AgentIndex a = 0; a < 200; ++a) {
    for (AgentIndex b = 0; b < a; ++b) {
      const bool close = std::hypot(at[a].x - at[b].x, at[a].y - at[b].y) <= radius;
      wrong += close != graph.find_arc(a, b).has_value();
    }
  }
  CHECK(graph.edges() > 0);
  CHECK(wrong == 0);
}

TEST_CASE("points exactly one radius apart are joined") {
  GraphDraft draft{.agents = 5,
                   .positions = {{0.2, 0}, {0.3, 0}, {0.4, 0}, {0.4, 0.1}, {1e300, 0}}};
  connect_within(draft, 0.1);
  CHECK(degrees(draft) == Histogram{{0, 1}, {1, 2}, {2, 2}});
}
