#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include "core/random/alias_table.hpp"
#include "core/random/batch.hpp"
#include "core/random/rng.hpp"
#include "core/random/ziggurat.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistics.hpp"

namespace gossipsim::testing {
namespace {

template <class Sampler>
std::vector<double> draw(Sampler sampler) {
  Rng rng(7, 0, Purpose::kData);
  std::vector<double> values(20'000);
  for (double& value : values) value = sampler(rng);
  return values;
}

TEST_CASE("a batch of chances is that of single draws, even at the very threshold") {
  const double first = Rng(7, 0, Purpose::kLoss).uniform();
  for (const double probability : {0.0, 1e-300, 0.05, first, std::nextafter(first, 1), 1.0}) {
    Rng together(7, 0, Purpose::kLoss);
    Rng singly = together;
    std::array<bool, kBatchSize> batch{};
    fill_chances(batch, together, probability);
    for (const bool happens : batch) REQUIRE(happens == singly.chance(probability));
  }
}

TEST_CASE("scalar samplers follow their laws") {
  CHECK(follows_law(draw([](Rng& rng) { return rng.uniform(2, 6); }),
                    [](double x) { return (x - 2) / 4; }));
  CHECK(follows_law(draw([](Rng& rng) { return rng.exponential(); }), exponential_law(1)));
  CHECK_FALSE(follows_law(draw([](Rng& rng) { return rng.exponential(); }), exponential_law(1.1)));
  CHECK(follows_law(draw([](Rng& rng) { return rng.normal(); }),
                    [](double x) { return std::erfc(-x / std::sqrt(2.0)) / 2; }));
  CHECK(follows_law(draw([](Rng& rng) { return rng.gamma(2); }),
                    [](double x) { return 1 - (1 + x) * std::exp(-x); }));
  CHECK(follows_law(draw([](Rng& rng) { return rng.gamma(0.5); }),
                    [](double x) { return std::erf(std::sqrt(x)); }));
  CHECK(z_score(draw([](Rng& rng) { return rng.geometric(0.2); }), 4) < 4);
}

TEST_CASE("the ziggurat is exponential, in its tail and near zero too") {
  const ExponentialZiggurat ziggurat;
  CHECK(follows_law(draw([&](Rng& rng) { return ziggurat.draw(rng); }), exponential_law(1)));
  constexpr int kDraws = 2'000'000;
  Rng rng(7, 0, Purpose::kData);
  double large = 0;
  double small = 0;
  for (int i = 0; i < kDraws; ++i) {
    const double x = ziggurat.draw(rng);
    large += x > 8.5 ? 1 : 0;
    small += x < 0.03 ? 1 : 0;
  }
  CHECK(z_score(large, kDraws, std::exp(-8.5)) < 4);
  CHECK(z_score(small, kDraws, -std::expm1(-0.03)) < 4);
}

TEST_CASE("an alias table draws in proportion to the weights") {
  const std::vector<double> weights{1, 0, 7, 0.5, 1.5};
  const auto table = make_alias_table(weights);
  const auto values = draw([&](Rng& rng) { return draw_index(table, rng); });
  CHECK(std::ranges::count(values, 1.0) == 0);
  for (const int index : {0, 2, 3, 4}) {
    CHECK(z_score(std::ranges::count(values, index), values.size(), weights[index] / 10) < 4);
  }
}

TEST_CASE("a shuffle reaches every order equally often") {
  const auto values = draw([](Rng& rng) {
    std::vector<int> items{0, 1, 2};
    rng.shuffle(items);
    return 3 * items[0] + items[1];
  });
  for (const int order : {1, 2, 3, 5, 6, 7}) {
    CHECK(z_score(std::ranges::count(values, order), values.size(), 1.0 / 6) < 4);
  }
}

TEST_CASE("seed, replication and purpose each select another stream") {
  std::set<std::uint64_t> first_draws;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (std::uint64_t replication = 0; replication < 10; ++replication) {
      for (const Purpose purpose : {Purpose::kGraph, Purpose::kData, Purpose::kClocks}) {
        first_draws.insert(Rng(seed, replication, purpose).bits());
      }
    }
  }
  CHECK(first_draws.size() == 300);
}

}  // namespace
}  // namespace gossipsim::testing
