#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "tests/core/problems/regression_twin.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

struct Shape {
  int rows;
  int features;
  double density;
};

// Dense and sparse, tall and wide; the last is too large for two agents to factor.
const std::vector<Shape> kShapes{
    {60, 8, 1}, {20, 90, 1}, {300, 40, 0.1}, {30, 400, 0.04}, {600, 500, 0.01}};

TEST_CASE("an agent's gradient and prox agree with the formulas") {
  const Loss loss = GENERATE(Loss::kSquared, Loss::kLogistic);
  const Shape shape = GENERATE(from_range(kShapes));
  const double l1 = GENERATE(0.0, 0.2);
  const double l2 = 0.02;
  CAPTURE(loss, shape.rows, l1);
  Rng rng(1, 0, Purpose::kData);
  const auto twin = RegressionTwin::random(loss, shape.rows, shape.features, shape.density, rng);
  const auto problem = twin.problem(2, l1, l2);
  const auto costs = problem->local_costs();
  Values x(shape.features);
  Values gradient(shape.features);
  for (const double step : {0.5, 0.5, 30.0}) {
    const Values point = normal_values(x.size(), rng);
    costs->prox(0, step, point, x);
    costs->gradient(0, x, gradient);
    Values expected = twin.gradient(x, shape.rows / 2);
    double difference = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      expected[j] += l2 / 2 * x[j];
      difference += std::abs(gradient[j] - expected[j]);
      expected[j] += (x[j] - point[j]) / step;
    }
    CHECK(difference < 1e-12);
    CHECK(stationarity(x, expected, l1 / 2) < 1e-12);
  }
}

TEST_CASE("the prox ends on a diverged point and recovers afterwards") {
  const Loss loss = GENERATE(Loss::kSquared, Loss::kLogistic);
  Rng rng(2, 0, Purpose::kData);
  const auto problem = RegressionTwin::random(loss, 20, 3, 1, rng).problem(1, GENERATE(0, 1), 0);
  const auto costs = problem->local_costs();
  const Values point{1, -2, 3};
  Values expected(3);
  costs->prox(0, 1, point, expected);
  Values x(3);
  costs->prox(0, 1, Values{GENERATE(std::nan(""), kInfinity, 1e300, 1e30), 0, 0}, x);
  CHECK(!(std::abs(x[0]) < 1e20));
  costs->prox(0, 1, point, x);
  for (std::size_t j = 0; j < 3; ++j) CHECK_THAT(x[j], WithinAbs(expected[j], 1e-14));
}

TEST_CASE("an agent without rows holds only its share of the penalties") {
  const auto problem = RegressionTwin{Loss::kLogistic, {{1, 2}}, {1}}.problem(2, 2, 6);
  CHECK(problem->smoothness(1) == 3);
  CHECK(problem->convexity(1) == 3);
  const auto costs = problem->local_costs();
  Values x(2);
  costs->gradient(1, Values{1, -1}, x);
  CHECK(x == Values{3, -3});
  costs->prox(1, 1, Values{9, 0.5}, x);
  CHECK(x == Values{2, 0});
  costs->prox_penalty(1, 0.5, x);
  CHECK(x == Values{1.5, 0});
}

TEST_CASE("the constants enclose the spectrum of a difference matrix tightly") {
  const int size = GENERATE(10, 450);
  RegressionTwin twin{Loss::kSquared, std::vector<Values>(size + 1, Values(size)),
                      Values(size + 1, 1)};
  for (int j = 0; j < size; ++j) {
    twin.rows[j][j] = 1;
    twin.rows[j + 1][j] = -1;
  }
  const double spread = 2 * std::cos(std::acos(-1.0) / (size + 1));
  const auto squared = twin.problem(1, 0, 0);
  CHECK(squared->smoothness(0) >= 2 + spread);
  CHECK(squared->smoothness(0) <= 1.0101 * (2 + spread));
  CHECK(squared->convexity(0) <= 2 - spread);
  CHECK(squared->convexity(0) >= 2 - spread - 1e-4);
  twin.loss = Loss::kLogistic;
  CHECK(twin.problem(1, 0, 0)->smoothness(0) == squared->smoothness(0) / 4);
  CHECK(twin.problem(1, 0, 0)->convexity(0) == 0);
}

TEST_CASE("the reference optimum is stationary and certified") {
  const Loss loss = GENERATE(Loss::kSquared, Loss::kLogistic);
  const Shape shape = GENERATE(from_range(kShapes.begin(), kShapes.end() - 1));
  const double l1 = GENERATE(0.0, 0.1);
  const double l2 = l1 == 0 ? 0.01 : 0;
  CAPTURE(loss, shape.rows, l1);
  Rng rng(3, 0, Purpose::kData);
  const auto twin = RegressionTwin::random(loss, shape.rows, shape.features, shape.density, rng);
  const Optimum optimum = twin.problem(3, l1, l2)->solve();
  Values gradient = twin.gradient(optimum.x, shape.rows);
  for (std::size_t j = 0; j < gradient.size(); ++j) gradient[j] += l2 * optimum.x[j];
  CHECK(stationarity(optimum.x, gradient, l1) < 1e-12);
  CHECK(optimum.gap_bound < 1e-11);
  CHECK(optimum.warning.empty());
}

TEST_CASE("heart_scale gives its known optima") {
  const auto [l1, l2, objective] =
      GENERATE(table<double, double, double>({{0, 1, 98.2267995}, {1, 0, 102.667828}}));
  Remarks on_reading;
  const TextFile file =
      read_text_file(GOSSIPSIM_SOURCE_DIR "/scenarios/data/heart_scale", on_reading);
  const auto problem = RegressionTwin::problem_from(file, Loss::kLogistic, 11, l1, l2);
  const Optimum optimum = problem->solve();
  CHECK_THAT(optimum.objective, WithinRel(objective, 1e-8));
  CHECK(optimum.unique);
  CHECK(optimum.distance_bound < 1e-11);

  const auto excess_at = [&](double shift) {
    Values x = optimum.x;
    x[2] += shift;
    return std::pair(problem->excess(x, optimum.x), problem->objective(x) - optimum.objective);
  };
  CHECK_THAT(excess_at(0.5).first, WithinRel(excess_at(0.5).second, 1e-11));
  // The excess is quadratic in the shift, far below the rounding of the objective.
  CHECK_THAT(excess_at(1e-9).first, WithinRel(1e-10 * excess_at(1e-4).second, 1e-3));
}

TEST_CASE("the distance bound holds for columns of very different sizes") {
  // The residual (1, −2, 1) is orthogonal to both columns, so x* = (2^-20, 3).
  const double big = 0x1p20;
  const RegressionTwin twin{Loss::kSquared, {{big, 1}, {2 * big, 1}, {3 * big, 1}}, {5, 3, 7}};
  const Optimum optimum = twin.problem(1, 0, 0)->solve();
  CHECK(std::hypot(optimum.x[0] - 1 / big, optimum.x[1] - 3) <= optimum.distance_bound);
  CHECK(optimum.distance_bound < 1e-12);
}

TEST_CASE("equal columns make the optimum ambiguous only while they are in use") {
  const RegressionTwin twin{Loss::kSquared, {{1, 1, 0}, {0, 0, 1}, {0, 0, 0}}, {2, 5, 1}};
  const auto [l1, l2, unique, objective] = GENERATE(table<double, double, bool, double>(
      {{0, 0, false, 0.5}, {1, 0, false, 6.5}, {3, 0, true, 13}, {0, 2, true, 1.5 + 25.0 / 3}}));
  const Optimum optimum = twin.problem(1, l1, l2)->solve();
  CHECK(optimum.unique == unique);
  CHECK(std::isfinite(optimum.distance_bound) == unique);
  CHECK_THAT(optimum.objective, WithinRel(objective, 1e-14));
  CHECK(optimum.warning.empty());
}

TEST_CASE("logistic regression without a penalty warns when it has no minimizer") {
  const auto solve = [](std::vector<Values> rows, Values labels) {
    return RegressionTwin{Loss::kLogistic, std::move(rows), std::move(labels)}
        .problem(1, 0, 0)
        ->solve();
  };
  CHECK_THAT(solve({{1}, {-2}}, {1, -1}).warning, contains("separable"));
  CHECK_THAT(solve({{1, 0}, {1, 0}, {1, 1}}, {1, -1, 1}).warning, contains("may not exist"));
  const Optimum overlapping = solve({{1}, {1}, {1}}, {1, 1, -1});
  CHECK(overlapping.warning.empty());
  CHECK_THAT(overlapping.x[0], WithinRel(std::log(2.0), 1e-14));
}

TEST_CASE("data whose squares overflow is refused") {
  const RegressionTwin twin{Loss::kSquared, {{1e200}}, {1}};
  CHECK_THROWS_WITH(twin.problem(1, 0, 0), contains("overflow"));
}

}  // namespace
}  // namespace gossipsim::testing
