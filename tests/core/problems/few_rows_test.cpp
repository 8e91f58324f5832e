// The quick ways with an agent's rows, against the plain formulas and the solver in the features.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/solvers/newton.hpp"
#include "core/solvers/row_newton.hpp"
#include "tests/core/problems/regression_twin.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

RegressionTwin draw_wide_twin(Rng& rng) {
  const int rows = 1 + static_cast<int>(rng.below(20));
  const bool is_dense = rng.chance(0.5);
  return RegressionTwin::random(rng.chance(0.5) ? Loss::kSquared : Loss::kLogistic, rows,
                                is_dense ? 90 : 600, is_dense ? 1 : 0.1, rng);
}

TEST_CASE("the solver in the rows finds the minimizer of that in the features") {
  int calls = 0;
  int settled = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Rng rng(seed, 0, Purpose::kData);
    const RowLoss loss = draw_wide_twin(rng).row_loss();
    REQUIRE(RowNewton::suits(loss));
    RowNewton by_rows(loss);
    Newton newton(loss, 256);
    Penalty& penalty = newton.penalty();
    const Index size = penalty.center.size();
    penalty.ridge = std::pow(10, rng.uniform(0, 3));
    penalty.l1 = rng.chance(0.5) ? rng.uniform(0, penalty.ridge) : 0;
    if (rng.chance(0.4)) penalty.box = {Vector::Constant(size, -0.5), Vector::Constant(size, 1)};
    // As in ADMM, the center moves less and less.
    for (double stride = 1; stride > 1e-12; stride /= 8, ++calls) {
      CAPTURE(seed, stride);
      for (double& entry : penalty.center) entry += stride * rng.normal();
      Vector x = newton.x();
      const bool is_settled = by_rows.minimize(penalty, x);
      REQUIRE(newton.minimize(newton.ample_steps()));
      if (is_settled) CHECK((x - newton.x()).norm() <= 1e-13 * penalty.center.norm());
      settled += is_settled ? 1 : 0;
    }
  }
  CHECK(settled > calls / 2);
}

TEST_CASE("the prox of few rows is stationary for any step, and after a diverged point") {
  const int seed = GENERATE(range(0, 40));
  Rng rng(seed, 0, Purpose::kData);
  const RegressionTwin twin = draw_wide_twin(rng);
  const double l1 = rng.chance(0.5) ? std::pow(10, rng.uniform(-3, 1)) : 0;
  const auto problem = twin.problem(1, l1, 0);
  const auto costs = problem->local_costs();
  Values x(problem->dimension());
  for (int call = 0; call < 6; ++call) {
    const double step = std::pow(10, rng.uniform(-6, 6));
    CAPTURE(seed, call, step);
    Values point = normal_values(x.size(), rng);
    if (call == 3) costs->prox(0, step, Values(x.size(), seed % 2 == 0 ? NAN : 1e300), x);
    const std::uint64_t unsolved = costs->unsolved();
    costs->prox(0, step, point, x);
    Values gradient = twin.gradient(x, twin.rows.size());
    for (std::size_t j = 0; j < x.size(); ++j) gradient[j] += (x[j] - point[j]) / step;
    // Rounding x moves the gradient by ε ‖x‖ (‖A‖² + 1/step), where ‖x‖ is up to 25.
    const double rounding = 0x1p-52 * 25 * (problem->smoothness(0) + 1 / step);
    CHECK(stationarity(x, gradient, l1) < 10 * rounding);
    CHECK(costs->unsolved() == unsolved);
  }
}

TEST_CASE("a batch of sparse rows gives the gradient of those rows") {
  const int seed = GENERATE(range(0, 10));
  Rng rng(seed, 0, Purpose::kData);
  // From 8 rows on, they have copies. Some rows are empty.
  RegressionTwin twin = RegressionTwin::random(seed % 2 == 0 ? Loss::kSquared : Loss::kLogistic,
                                               3 + 2 * seed, 60, 0.02 * (1 + seed), rng);
  const RowLoss loss = twin.row_loss();
  const Values x = normal_values(60, rng);
  const std::vector<std::uint32_t> batch{2, 0, 1};
  Vector slopes(3);
  Vector labels(3);
  Values sum(60);
  loss.find_slopes(batch, x, slopes, labels);
  loss.add_rows(batch, 2, slopes, sum);
  const Values expected = twin.gradient(x, 3);
  for (std::size_t j = 0; j < x.size(); ++j) CHECK_THAT(sum[j], WithinAbs(2 * expected[j], 1e-13));
}

}  // namespace
}  // namespace gossipsim::testing
