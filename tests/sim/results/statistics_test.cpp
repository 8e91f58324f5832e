#include <cmath>

#include "sim/results/outcome.hpp"
#include "sim/results/quantiles.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

Quantiles of_one_to(int last, std::size_t exact_count) {
  Quantiles quantiles(exact_count, 0.01);
  for (int value = last; value > 0; --value) quantiles.add(value);
  return quantiles;
}

TEST_CASE("quantiles are exact at first, and within their resolution later") {
  CHECK(of_one_to(10, 10).quantile(0.5) == 5.5);
  CHECK_THAT(of_one_to(10, 10).quantile(0.1), WithinAbs(1.9, 1e-12));
  Quantiles many = of_one_to(50'001, 100);
  for (const double share : {0.0, 0.1, 0.5, 0.9, 1.0})
    CHECK_THAT(many.quantile(share), WithinRel(1 + 50'000 * share, 0.005));
  CHECK(many.mean() == 25'001);
}

TEST_CASE("censored values rank last, in either mode") {
  Quantiles quantiles = of_one_to(6, GENERATE(3, 100));
  for (int i = 0; i < 5; ++i) quantiles.add(kInfinity);
  CHECK_THAT(quantiles.quantile(0.5), WithinRel(6, 0.005));
  quantiles.add(std::nan(""));
  CHECK(quantiles.quantile(0.5) == kInfinity);
}

TEST_CASE("the median's interval takes the tabulated ranks") {
  for (const auto& [count, low, high] :
       {std::array{6, 1, 6}, {10, 2, 9}, {20, 6, 15}, {100, 40, 61}}) {
    const Quantiles::Interval interval = of_one_to(count, 1000).median_interval();
    CHECK(interval.low == low);
    CHECK(interval.high == high);
  }
  CHECK(std::isnan(of_one_to(5, 1000).median_interval().low));
}

TEST_CASE("the fitted rate passes over the transient and the rounding floor") {
  std::vector<Sample> curve;
  for (int time = 0; time <= 400; ++time) {
    curve.push_back(
        {.time = 1.0 * time, .error = std::exp(-0.3 * time) + 50 * std::exp(-2.0 * time) + 1e-31});
  }
  CHECK_THAT(fitted_rate(curve).value(), WithinRel(0.3, 1e-6));
  CHECK_FALSE(fitted_rate({curve[0]}));
}

}  // namespace
}  // namespace gossipsim
