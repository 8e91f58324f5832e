#include "sim/engine/aggregation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/types.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

using Triple = std::array<double, 3>;

double drawn_lie(Rng& rng, double honest) {
  const std::array lies{kInfinity,
                        -kInfinity,
                        std::nan(""),
                        std::numeric_limits<double>::max(),
                        std::nextafter(honest, kInfinity),
                        rng.normal() * std::pow(10, rng.uniform(-300, 300))};
  return lies.at(rng.below(lies.size()));
}

TEST_CASE("a trimmed mean never leaves the range of the honest values") {
  Rng rng(1, 0, Purpose::kData);
  std::size_t outside = 0;
  std::size_t moved = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::size_t faulty = rng.below(5);
    const double center = rng.normal() * std::pow(10, rng.uniform(-200, 200));
    // With none, rounding alone could carry a mean outside.
    const double spread = trial % 4 == 0 ? 0 : center * std::pow(10, rng.uniform(-17, 3));
    std::vector<Triple> honest(1 + rng.below(12));
    for (Triple& point : honest) {
      for (double& number : point) number = center + spread * rng.normal();
    }
    std::vector<Triple> heard(honest.begin() + 1, honest.end());
    for (auto liars = rng.below(faulty + 1); liars > 0; --liars)
      heard.push_back({drawn_lie(rng, center), drawn_lie(rng, center), drawn_lie(rng, center)});
    rng.shuffle(heard);

    Aggregator aggregator({AggregationRule::Kind::kTrimmedMean, faulty});
    for (const Triple& point : heard) aggregator.add(point.data(), rng.uniform(0, 0.05));
    Triple result{};
    aggregator.finish(honest[0].data(), result);
    moved += result != honest[0] ? 1 : 0;
    for (std::size_t j = 0; j < result.size(); ++j) {
      const auto [least, most] = std::ranges::minmax(honest, {}, [j](auto& p) { return p[j]; });
      outside += result[j] >= least[j] && result[j] <= most[j] ? 0 : 1;
    }
  }
  CHECK(outside == 0);
  CHECK(moved > 5'000);
}

}  // namespace
}  // namespace gossipsim
