#include "core/problems/hinge_costs.hpp"

#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/support/stable_order.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

// Repeated rows, and more rows than features, make the dual singular.
Dataset hinge_data(Index rows, Index features, Rng& rng) {
  const double scale = std::pow(10, rng.uniform(-2, 2));
  std::vector<double> cells(rows * features);
  for (double& cell : cells) cell = scale * std::round(2 * rng.normal());
  Dataset data{std::make_shared<Matrix>(rows, features, cells)};
  for (Index row = 0; row < rows; ++row) data.labels.push_back(rng.chance(0.5) ? 1 : -1);
  return data;
}

TEST_CASE("no point near the hinge's prox is better than it") {
  const int seed = GENERATE(range(0, 60));
  Rng rng(seed, 0, Purpose::kData);
  const auto rows = static_cast<Index>(rng.below(seed % 2 == 0 ? 4 : 150));
  const Dataset data = hinge_data(rows, 1 + static_cast<Index>(rng.below(12)), rng);
  const Vector weights = Vector::Constant(rows, std::pow(10, rng.uniform(-2, 2)));
  const Shares shares{plain_order<std::uint32_t>(rows)};
  const auto costs = make_hinge_costs({data, weights}, shares, rng.uniform());
  const double step = std::pow(10, rng.uniform(-3, 3));
  Vector x(data.features() + 1);
  Vector point(x.size());
  Vector way(x.size());
  for (int call = 0; call < 3; ++call) {
    CAPTURE(seed, call);
    for (double& entry : point) entry = rng.normal();
    costs->prox(0, step, as_span(point), as_span(x));
    const auto objective = [&](const Vector& at) {
      return costs->value(0, as_span(at)) + (at - point).squaredNorm() / (2 * step);
    };
    const double least = objective(x);
    bool is_beaten = false;
    for (int trial = 0; trial < 200; ++trial) {
      for (double& entry : way) entry = rng.normal();
      way *= std::pow(10, rng.uniform(-9, 0));
      // The objective is strongly convex, so it must rise by this much.
      is_beaten |=
          objective(x + way) < least + way.squaredNorm() / (2 * step) - 1e-11 * (1 + least);
    }
    CHECK(!is_beaten);
  }
  CHECK(costs->unsolved() == 0);
}

}  // namespace
}  // namespace gossipsim::testing
