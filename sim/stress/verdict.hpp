#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace gossipsim::stress {

/// The failures come last, the gravest at the end.
enum class Verdict : std::uint8_t {
  kHolds,
  kUnclear,
  kRefused,
  kBiased,
  kStalls,
  kDiverges,
  kRaises
};

inline bool is_failure(Verdict verdict) { return verdict >= Verdict::kBiased; }

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames{"holds",  "unclear",  "refused", "biased",
                              "stalls", "diverges", "raises"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

enum class FaultKind : std::uint8_t {
  kNone,
  kDelay,
  kLoss,
  kLinkFailures,
  kPartition,
  kCrash,
  kReset,
  kStraggler,
  kMixed
};

/// All but `kNone`.
inline constexpr std::array kFaultKinds{
    FaultKind::kDelay, FaultKind::kLoss,  FaultKind::kLinkFailures, FaultKind::kPartition,
    FaultKind::kCrash, FaultKind::kReset, FaultKind::kStraggler,    FaultKind::kMixed};

inline std::string_view name_of(FaultKind kind) {
  constexpr std::array kNames{"none",  "delay", "loss",      "link-failures", "partition",
                              "crash", "reset", "straggler", "mixed"};
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace gossipsim::stress
