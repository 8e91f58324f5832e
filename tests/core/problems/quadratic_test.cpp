#include "core/problems/quadratic.hpp"

#include <vector>

#include "core/support/error.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

using Values = std::vector<double>;

TEST_CASE("a quadratic problem matches its definition") {
  const QuadraticProblem problem({1, 0, 3}, {2, 1, 9, 9, -2, 0}, 2);
  // The weighted mean is (−1, 1/4), and l1 shrinks it by 2/4.
  const Optimum optimum = problem.solve();
  CHECK(optimum.x == Values{-0.5, 0});
  CHECK(optimum.objective == 0.5 * (6.25 + 1) + 1.5 * 2.25 + 1);
  const Values x{1, -1};
  CHECK(problem.objective(x) == 0.5 * (1 + 4) + 1.5 * (9 + 1) + 4);
  CHECK(problem.excess(x, optimum.x) == problem.objective(x) - optimum.objective);

  const auto costs = problem.local_costs();
  Values out(2);
  costs->gradient(2, x, out);
  CHECK(out == Values{9, -3});
  costs->prox(0, 3, x, out);
  CHECK(out == Values{1.25, 0});
  out = {5, -1};
  costs->prox_penalty(1, 3, out);
  CHECK(out == Values{3, 0});
}

TEST_CASE("a quadratic's excess resolves what the objective cannot") {
  const QuadraticProblem problem({1, 1}, {-1e6, 1e6}, 0);
  CHECK_THAT(problem.excess(Values{1e-12}, problem.solve().x), WithinRel(1e-24, 1e-14));
}

TEST_CASE("a flat or overflowing quadratic is refused") {
  CHECK_THROWS_AS(QuadraticProblem({0, 0}, {1, 2}, 0), InputError);
  CHECK_THROWS_AS(QuadraticProblem({1, 1}, {1e200, -1e200}, 0), InputError);
}

}  // namespace
}  // namespace gossipsim
