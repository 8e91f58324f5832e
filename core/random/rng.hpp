#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace gossipsim {

/// What a stream is for. The values are part of every stored result: append, never reorder.
enum class Purpose : std::uint64_t {
  kGraph,
  kData,
  kSplit,
  kClocks,
  kNeighbors,
  kLinkFailures,
  kAgentFailures,
  kDelay,
  kLoss,
  kAlgorithm,
  kNumerics,  ///< Start vectors and layouts, which must not depend on the user's seed.
  kCompute,
  kBatches,
  kCompression,
  kNoise,
  kStart,
  kTestRows,
  kStress,
  kDropout,
  kAttackers,
  kAttack,
  kDrift,
};

/// The xoshiro256++ generator of Blackman and Vigna. The samplers are ours because those of the
/// standard library differ between implementations.
class Rng {
 public:
  Rng(std::uint64_t seed, std::uint64_t replication, Purpose purpose);

  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Strictly between 0 and 1, so that its logarithm is finite and not zero.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
  }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }

  /// One of 0 ... count - 1. The bias, below count / 2^64, is far beyond detection.
  std::uint64_t below(std::uint64_t count) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::uint64_t>((static_cast<Wide>(bits()) * count) >> 64);
  }

  bool chance(double probability) { return uniform() < probability; }

  double exponential();        ///< Mean 1.
  double normal();             ///< Mean 0, variance 1.
  double gamma(double shape);  ///< Scale 1.

  /// Failures before the first success. A double, since it can exceed every integer type.
  double geometric(double probability);

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

/// The family of streams that belongs to one replication.
struct Streams {
  std::uint64_t seed = 1;
  std::uint64_t replication = 0;

  Rng open(Purpose purpose) const { return {seed, replication, purpose}; }
  /// One for each agent.
  Rng open(Purpose purpose, std::uint64_t agent) const {
    return {open(purpose).bits(), agent, purpose};
  }
};

}  // namespace gossipsim
