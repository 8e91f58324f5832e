#pragma once

#include <cstdint>
#include <initializer_list>

namespace gossipsim {

/// A way in which a model departs from the plainest: averaging numbers on a fixed, undirected graph
/// with perfect links. algorithms/model.cpp says what each one is.
enum class Feature : std::uint8_t {
  kReset,
  kChangesInTime,
  kOneWayLinks,
  kChangesByRound,
  kOnePeer,
  kDirected,
  kAware,
  kNotAverage,
  kNotQuadratic,
  kVectors,
  kKinks,
  kNeural,
  kL1,
  kBounds,
  kStart,
  kBatches,
  kLocalSteps,
  kWeights,
  kCompression,
  kMomentum,
  kPoissonClocks,
  kBernoulliClocks,
  kCommonPeriod,
  kUnequalPeriods,
  kScriptedClocks,
  kReadyClocks,
  kRoundRobin,
  kWeightedSelection,
  kCompute,
  kBandwidth,
  kShortDelay,
  kDelay,
  kLoss,
  kBursts,
  kNoise,
  kFifo,
  kLinkOverrides,
  kFailures,
  kScriptedFaults,
  kScriptedMessages,
  kAttackers,
  kMembers,
  kChangingCosts,
  kRobustRule,
  kCount
};

class Features {
 public:
  constexpr Features() = default;
  constexpr Features(Feature feature) : bits_(std::uint64_t{1} << static_cast<int>(feature)) {}
  constexpr Features(std::initializer_list<Feature> features) {
    for (const Features one : features) bits_ |= one.bits_;
  }

  constexpr bool covers(Features others) const { return (others.bits_ & ~bits_) == 0; }
  constexpr bool has_any(Features others) const { return (others.bits_ & bits_) != 0; }

  constexpr Features operator+(Features others) const { return Features(bits_ | others.bits_); }
  constexpr Features operator-(Features others) const { return Features(bits_ & ~others.bits_); }

 private:
  static_assert(static_cast<int>(Feature::kCount) < 64);
  constexpr explicit Features(std::uint64_t bits) : bits_(bits) {}

  std::uint64_t bits_ = 0;
};

}  // namespace gossipsim
