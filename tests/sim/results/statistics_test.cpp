#include <array>
#include <cmath>
#include <cstddef>

#include "sim/results/quantiles.hpp"
#include "sim/results/rate.hpp"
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

TEST_CASE("negative values keep their rank, in either mode") {
  Quantiles quantiles(GENERATE(3, 100), 0.01);
  for (const double value : {-3.0, 2.0, -kInfinity, 0.0, -0.5, -40.0, 7.0, -1e-3, kInfinity})
    quantiles.add(value);
  CHECK(quantiles.quantile(0) == -kInfinity);
  int rank = 0;
  for (const double value : {-40.0, -3.0, -0.5, -1e-3, 0.0, 2.0, 7.0})
    CHECK_THAT(quantiles.quantile(++rank / 8.0), WithinRel(value, 0.005));
}

TEST_CASE("the fitted rate passes over the transient and the rounding floor") {
  const double spacing = GENERATE(1.0, 0.01);
  RateFit fit(1, 0);
  CHECK_FALSE(fit.rate());
  for (int i = 0; i * spacing <= 400; ++i) {
    const double time = i * spacing;
    fit.add(time, std::exp(-0.3 * time) + 50 * std::exp(-2 * time) + 1e-31);
  }
  CHECK_THAT(fit.rate().value(), WithinRel(0.3, 1e-6));
}

TEST_CASE("a run that diverges after a long fall has the rate of its rise") {
  RateFit fit(1, 0);
  for (int time = 0; time <= 130; ++time)
    fit.add(time, std::exp(time <= 100 ? -0.5 * time : 3.0 * (time - 100) - 50));
  CHECK_THAT(fit.rate_of_growth(), WithinRel(-3, 1e-9));
}

}  // namespace
}  // namespace gossipsim
