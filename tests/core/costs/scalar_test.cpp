#include <cmath>
#include <cstddef>
#include <vector>

#include "core/costs/loss.hpp"
#include "core/costs/scalar_quadratic.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

TEST_CASE("soft thresholding shrinks toward 0 and keeps a NaN") {
  CHECK(soft_threshold(3, 1) == 2);
  CHECK(soft_threshold(-3, 1) == -2);
  CHECK(soft_threshold(0.5, 1) == 0);
  CHECK(std::isnan(soft_threshold(std::nan(""), 1)));
}

TEST_CASE("the scalar prox meets its optimality condition") {
  const ScalarQuadratic f{GENERATE(0.0, 1.5), -0.4};
  const double point = GENERATE(-3.0, 0.3, 4.0);
  const double step = 0.7;
  const double l1 = 0.6;
  const double x = f.prox(step, l1, point);
  const double pull = (point - x) / step - f.gradient(x);
  if (x == 0) {
    CHECK(std::abs(pull) <= l1);
  } else {
    CHECK_THAT(pull, WithinAbs(std::copysign(l1, x), 1e-14));
  }
}

TEST_CASE("a loss's derivatives and changes agree with its values") {
  const Loss loss = GENERATE(Loss::kSquared, Loss::kLogistic);
  const double z = GENERATE(-4.0, 0.0, 0.3, 6.0);
  const double label = GENERATE(-1.0, 1.0);
  const auto f = [&](double shift) { return loss_value(loss, z + shift, label); };
  const LossDerivatives at = loss_derivatives(loss, z, label);
  const double h = 1e-3;
  CHECK_THAT(at.slope, WithinAbs((f(h) - f(-h)) / (2 * h), 1e-7));
  CHECK_THAT(at.curvature, WithinAbs((f(h) - 2 * f(0) + f(-h)) / (h * h), 1e-7));
  CHECK_THAT(loss_change(loss, z, 0.5, label), WithinAbs(f(0.5) - f(0), 1e-13));
  CHECK_THAT(loss_change(loss, z, 1e-20, label), WithinRel(1e-20 * at.slope, 1e-14));
}

TEST_CASE("logistic slopes taken together are right to rounding, wherever they stand") {
  std::vector<double> margins{-1e300, -800, -40, -1, 0, 1e-20, 0.3, 7, 36, 690, 1e4, 1e300};
  margins.resize(GENERATE(1, 6, 11, 12));
  const std::vector<double> labels(margins.size(), GENERATE(-1.0, 1.0));
  std::vector<double> slopes = margins;
  for (double& slope : slopes) slope *= labels[0];
  turn_into_slopes(Loss::kLogistic, slopes, labels.data());
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const auto exact = -labels[i] / (1 + std::exp(static_cast<long double>(margins[i])));
    CHECK_THAT(slopes[i], WithinRel(static_cast<double>(exact), 1e-15));
  }
  slopes[0] = std::nan("");
  turn_into_slopes(Loss::kLogistic, slopes, labels.data());
  CHECK(std::isnan(slopes[0]));
}

TEST_CASE("the logistic loss survives huge margins") {
  CHECK(loss_value(Loss::kLogistic, 1e4, -1) == 1e4);
  CHECK(loss_value(Loss::kLogistic, 1e4, 1) == 0);
  CHECK(loss_derivatives(Loss::kLogistic, -1e4, 1).slope == -1);
  CHECK(loss_change(Loss::kLogistic, -1e4, 2e4, 1) == -1e4);
}

}  // namespace
}  // namespace gossipsim
