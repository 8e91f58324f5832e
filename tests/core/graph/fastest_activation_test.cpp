// The fastest activation, and the weighted connectivity that it maximizes.

#include "core/graph/fastest_activation.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <numbers>
#include <vector>

#include "core/algebra/eigenvalues.hpp"
#include "core/graph/generators.hpp"
#include "core/graph/spectrum.hpp"
#include "core/support/error.hpp"
#include "tests/core/graph/build.hpp"

using namespace gossipsim;
using namespace gossipsim::generate;
using testing::build;
using testing::seeded;

namespace {

using Rates = std::vector<double>;

// Straight from the definition.
double dense_connectivity(const Graph& graph, const Rates& arc_rates) {
  Eigen::MatrixXd laplacian = Eigen::MatrixXd::Zero(graph.agents(), graph.agents());
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double weight = arc_rates[arc] + arc_rates[graph.reverse(arc)];
    laplacian(graph.source(arc), graph.source(arc)) += weight;
    laplacian(graph.source(arc), graph.target(arc)) -= weight;
  }
  return symmetric_eigenvalues(laplacian)[1];
}

Rates even_shares(const Graph& graph, const Rates& rates) {
  Rates shares(graph.arcs());
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    shares[arc] = (rates.empty() ? 1 : rates[graph.source(arc)]) / graph.degree(graph.source(arc));
  }
  return shares;
}

Rates rates_over_decades(std::size_t count, double decades, Rng& rng) {
  Rates rates(count);
  for (double& rate : rates) rate = std::pow(10, decades * rng.uniform(-0.5, 0.5));
  return rates;
}

// The sums that the constraints fix: one for each agent, or one in all.
Rates constrained_sums(const Graph& graph, const Rates& arc_rates, bool free_rates) {
  Rates sums(free_rates ? 1 : graph.agents());
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    sums[free_rates ? 0 : graph.source(arc)] += arc_rates[arc];
  }
  return sums;
}

void check_constraints(const Graph& graph, const Rates& rates, double floor, const Rates& found) {
  REQUIRE(found.size() == graph.arcs());
  const Rates even = even_shares(graph, rates);
  const Rates sums = constrained_sums(graph, found, rates.empty());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    REQUIRE_THAT(sums[i], WithinRel(rates.empty() ? graph.agents() : rates[i], 1e-12));
  }
  const auto spare = [&](ArcIndex arc) { return found[arc] - floor * even[arc]; };
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    REQUIRE(spare(arc) >= -1e-15 * even[arc]);
    if (rates.empty()) REQUIRE_THAT(spare(arc), WithinAbs(spare(graph.reverse(arc)), 1e-12));
  }
}

FastestActivation checked_fastest(const Graph& graph, const Rates& rates, double floor) {
  FastestActivation fastest = fastest_activation(graph, rates, floor);
  check_constraints(graph, rates, floor, fastest.arc_rates);
  CHECK_THAT(fastest.connectivity, WithinRel(dense_connectivity(graph, fastest.arc_rates), 1e-8));
  CHECK(fastest.connectivity >= (1 - 1e-8) * dense_connectivity(graph, even_shares(graph, rates)));
  CHECK(fastest.bound >= fastest.connectivity);
  CHECK(fastest.bound <= 1.001 * fastest.connectivity);
  return fastest;
}

// `optimum` may be rounded to six places.
void check_optimum(const Graph& graph, const Rates& rates, double optimum) {
  const FastestActivation fastest = checked_fastest(graph, rates, 0);
  CHECK(fastest.connectivity <= optimum + 5e-7);
  CHECK(fastest.bound >= optimum - 5e-7);
}

double path_connectivity(double agents) {
  return 4 * std::pow(std::sin(std::numbers::pi / (2 * agents)), 2);
}

}  // namespace

TEST_CASE("the fastest activation matches semidefinite programming and closed forms") {
  check_optimum(build(ring(10)), Rates(10, 1), 0.381966);
  check_optimum(build(ring(10)), {}, 0.381966);
  check_optimum(build(path(10)), Rates(10, 1), 0.113995);
  check_optimum(build(barbell(16)), Rates(16, 1), 0.343146);
  check_optimum(build(barbell(16)), {}, 0.5);
  for (const int agents : {3, 10, 60}) {
    check_optimum(build(path(agents)), {}, 12.0 / (agents * agents - 1));
    check_optimum(build(star(agents)), {}, agents / (agents - 1.0));
  }
}

TEST_CASE("even shares are kept where they are fastest") {
  for (const GraphDraft& draft : {ring(30), complete(40), torus(6, 6), hypercube(32)}) {
    const Graph graph = build(draft);
    for (const Rates& rates : {Rates(graph.agents(), 1), Rates{}}) {
      const Rates found = checked_fastest(graph, rates, 0).arc_rates;
      CHECK(std::count(found.begin(), found.end(), found[0]) == std::ssize(found));
    }
  }
}

TEST_CASE("links that the fastest activation does not use get exactly their floor") {
  const Graph graph = build(barbell(16));
  for (const Rates& rates : {Rates(16, 1), Rates{}}) {
    for (const double floor : {0.0, 0.25}) {
      const Rates found = checked_fastest(graph, rates, floor).arc_rates;
      for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
        // Only the links at the two ends of the bridge are of use.
        if (graph.degree(graph.source(arc)) == 7 && graph.degree(graph.target(arc)) == 7) {
          CHECK(found[arc] == floor / 7);
        }
      }
    }
  }
}

TEST_CASE("the fastest activation is certified on random graphs, and slows as the floor rises") {
  Rng rng = seeded();
  for (const GraphDraft& draft : {regular(40, 4, rng), scale_free(40, 3, rng), grid(5, 7), tree(30),
                                  small_world(40, 4, 0.2, rng), geometric(40, 0.35, rng)}) {
    const Graph graph = build(draft);
    const std::size_t agents = graph.agents();
    for (const Rates& rates : {Rates{}, Rates(agents, 1), rates_over_decades(agents, 4, rng)}) {
      double previous_bound = kInfinity;
      for (const double floor : {0.0, 0.1, 0.9, 1.0}) {
        const FastestActivation fastest = checked_fastest(graph, rates, floor);
        CHECK(fastest.connectivity <= previous_bound);
        previous_bound = fastest.bound;
      }
    }
  }
}

TEST_CASE("the fastest activation is certified where λ₂ has a high multiplicity") {
  Rng rng = seeded();
  checked_fastest(build(regular(150, 10, rng)), Rates(150, 1), 0);
}

TEST_CASE("no feasible rates pass the bound") {
  Rng rng = seeded();
  const Graph graph = build(scale_free(9, 2, rng));
  const double floor = 0.2;
  for (const Rates& rates : {Rates{}, rates_over_decades(9, 1, rng)}) {
    const FastestActivation fastest = checked_fastest(graph, rates, floor);
    const Rates even = even_shares(graph, rates);
    const Rates totals = constrained_sums(graph, even, rates.empty());
    // A random climb from the result, by steps of every size towards random feasible rates.
    Rates best = fastest.arc_rates;
    double highest = fastest.connectivity;
    for (int trial = 0; trial < 1000; ++trial) {
      Rates next = rates_over_decades(graph.arcs(), 6, rng);
      const Rates sums = constrained_sums(graph, next, rates.empty());
      const double step = std::pow(10, -rng.uniform(0, 6));
      for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
        const std::size_t pool = rates.empty() ? 0 : graph.source(arc);
        const double aim = floor * even[arc] + (1 - floor) * totals[pool] * next[arc] / sums[pool];
        next[arc] = std::lerp(best[arc], aim, step);
      }
      const double connectivity = dense_connectivity(graph, next);
      if (connectivity > highest) best = next;
      highest = std::max(highest, connectivity);
    }
    CHECK(highest <= fastest.bound);
  }
}

TEST_CASE("the fastest activation allows agents that never wake") {
  const Graph graph = build(path(5));
  checked_fastest(graph, {0, 1, 0, 3, 0}, 0);
  checked_fastest(graph, {1, 0, 2, 0, 1}, 0.5);
  for (const Rates& rates : {Rates{1, 2, 0, 0, 1}, Rates(5, 0)}) {
    const FastestActivation cut = fastest_activation(graph, rates, 0);
    CHECK(cut.arc_rates == even_shares(graph, rates));
    CHECK(cut.connectivity == 0);
    CHECK(cut.bound == 0);
  }
}

TEST_CASE("the fastest activation allows rates that are 24 decades apart") {
  // The halves act as two agents of mass 3, and the slow agents give all they have to the middle.
  const Graph graph = build(path(6));
  const Rates rates{1e12, 1e12, 1e-12, 1e-12, 1e12, 1e12};
  const FastestActivation fastest = fastest_activation(graph, rates, 0);
  check_constraints(graph, rates, 0, fastest.arc_rates);
  CHECK_THAT(fastest.connectivity, WithinRel(4e-12 / 3, 1e-3));
  CHECK_THAT(fastest.bound, WithinRel(4e-12 / 3, 1e-3));
  CHECK(fastest.bound >= fastest.connectivity);
}

TEST_CASE("the fastest activation is repeatable, and scales with the rates") {
  Rng rng = seeded();
  const Graph graph = build(small_world(20, 4, 0.3, rng));
  const Rates rates = rates_over_decades(20, 1, rng);
  const FastestActivation plain = fastest_activation(graph, rates, 0.1);
  CHECK(fastest_activation(graph, rates, 0.1).arc_rates == plain.arc_rates);
  for (const double scale : {1e-200, 3.0, 1e200}) {
    Rates scaled = rates;
    for (double& rate : scaled) rate *= scale;
    const FastestActivation fastest = checked_fastest(graph, scaled, 0.1);
    CHECK(fastest.connectivity <= scale * plain.bound);
    CHECK(fastest.bound >= scale * plain.connectivity);
  }
}

TEST_CASE("the fastest activation takes from one agent to 5,000") {
  const FastestActivation alone = fastest_activation(build(path(1)), {}, 0);
  CHECK(alone.arc_rates.empty());
  CHECK(alone.connectivity == 0);
  CHECK(alone.bound == 0);
  check_optimum(build(path(2)), {}, 4);
  check_optimum(build(path(2)), {3, 0.5}, 7);
  check_optimum(build(path(2)), {0, 1}, 2);
  CHECK_THROWS_AS(fastest_activation(build(ring(5001)), {}, 0), InputError);
}

TEST_CASE("weighted connectivity matches a dense solver on both sides of 500 agents") {
  Rng rng = seeded();
  for (const int agents : {2, 49, 50, 500, 501}) {
    const Graph graph = build(agents == 2 ? path(2) : small_world(agents, 6, 0.1, rng));
    const Rates rates = rates_over_decades(graph.arcs(), 3, rng);
    CHECK_THAT(weighted_connectivity(graph, rates),
               WithinRel(dense_connectivity(graph, rates), agents <= 500 ? 1e-9 : 1e-3));
  }
}

TEST_CASE("weighted connectivity sees a slow link among fast ones, and a missing one") {
  CHECK(weighted_connectivity(build(path(1)), {}) == 0);
  // One size for each method.
  for (const int agents : {100, 600, 100'002}) {
    const Graph graph = build(path(agents));
    for (const double rate : {1e-15, 1e15}) {
      CHECK_THAT(weighted_connectivity(graph, Rates(graph.arcs(), rate)),
                 WithinRel(2 * rate * path_connectivity(agents), 1e-4));
    }
    Rates rates(graph.arcs(), 1e15);
    const ArcIndex middle = graph.first_arc(agents / 2);
    rates[middle] = rates[graph.reverse(middle)] = 0;
    CHECK(weighted_connectivity(graph, rates) == 0);
    rates[middle] = 1e-15;
    CHECK_THAT(weighted_connectivity(graph, rates), WithinRel(4e-15 / agents, 1e-9));
  }
}
