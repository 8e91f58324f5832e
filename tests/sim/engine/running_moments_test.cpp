#include "sim/engine/running_moments.hpp"

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "core/random/rng.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

TEST_CASE("running moments stay exact while the agents come to agree") {
  constexpr std::size_t kAgents = 40;
  Rng rng(2, 0, Purpose::kData);
  std::vector<double> values(kAgents);
  std::vector<bool> counts(kAgents, true);
  RunningMoments moments(kAgents, 1, [&](AgentIndex agent, std::span<double> out) -> bool {
    out[0] = values[agent];
    return counts[agent];
  });
  for (int change = 0; change < 8'000; ++change) {
    const auto agent = static_cast<AgentIndex>(rng.below(kAgents));
    values[agent] = 3 + 1e6 * std::pow(0.997, change) * rng.normal();
    counts[agent] = agent < 2 || rng.below(10) > 0;
    moments.note_change(agent);

    long double sum = 0;
    long double squares = 0;
    int count = 0;
    for (std::size_t v = 0; v < kAgents; ++v) count += counts[v] ? (sum += values[v], 1) : 0;
    for (std::size_t v = 0; v < kAgents; ++v)
      squares += counts[v] ? std::pow(values[v] - sum / count, 2) : 0;
    const auto deviation = static_cast<double>(std::sqrt(squares / count));
    REQUIRE(std::abs(moments.mean()[0] - sum / count) <= 1e-12 * (3 + deviation));
    REQUIRE(std::abs(moments.deviation()[0] - deviation) <= 1e-12 * (3 + deviation));
  }
}

}  // namespace
}  // namespace gossipsim
