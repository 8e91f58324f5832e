#include "core/support/packet.hpp"

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

TEST_CASE("dividing by a known divisor rounds as division does") {
  std::uint64_t state = 1;
  const auto bits = [&state] { return std::rotl(state = state * 6364136223846793005U + 1, 32); };
  const auto significand = [&bits] { return 1 + std::ldexp(bits() >> 12, -52); };
  std::size_t differences = 0;
  for (int trial = 0; trial < 200'000; ++trial) {
    const double divisor = trial % 2 == 0
                               ? 1 + static_cast<double>(bits() % 1000)
                               : std::ldexp(significand(), static_cast<int>(bits() % 30));
    Packet dividend{};
    for (std::size_t lane = 0; lane < kPacketSize; ++lane)
      dividend[lane] = std::ldexp(significand() - 1.5, static_cast<int>(bits() % 1800) - 850);
    const Packet quotient = dividend / KnownDivisor(divisor);
    for (std::size_t lane = 0; lane < kPacketSize; ++lane)
      differences += quotient[lane] == dividend[lane] / divisor ? 0 : 1;
  }
  CHECK(differences == 0);
}

}  // namespace
}  // namespace gossipsim
