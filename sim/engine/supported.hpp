#pragma once
// Who supports which features. No list says what is left out, so a new feature is refused, or takes
// the general loop on vectors, until it is named here.

#include "sim/engine/features.hpp"

namespace gossipsim::supported {

using enum Feature;

inline constexpr Features kPenalties{kL1, kBounds};
inline constexpr Features kAnyProblem =
    kPenalties + Features{kNotAverage, kNotQuadratic, kVectors, kStart};
inline constexpr Features kAnyOption{kBatches,     kLocalSteps, kWeights,
                                     kCompression, kMomentum,   kRobustRule};
inline constexpr Features kByGradients{kBatches, kNeural};  ///< For a method that needs no more.
inline constexpr Features kSelections{kRoundRobin, kWeightedSelection};
inline constexpr Features kRatedClocks{kPoissonClocks, kBernoulliClocks, kCommonPeriod,
                                       kUnequalPeriods};
inline constexpr Features kAnyActivation =
    kSelections + kRatedClocks + kScriptedClocks + kReadyClocks;
inline constexpr Features kDelays{kShortDelay, kDelay, kFifo};
inline constexpr Features kFaults{kLoss, kBursts, kFailures, kScriptedFaults};

// What the list of each method starts from.
inline constexpr Features kSynchronous =
    kAnyProblem + kAnyActivation + kDelays + kFaults +
    Features{kDirected,         kAware,     kCompute,      kBandwidth, kNoise, kLinkOverrides,
             kScriptedMessages, kAttackers, kChangingCosts};
inline constexpr Features kAsynchronous = kSynchronous + kReset + kChangesInTime;
inline constexpr Features kAveraging = kAsynchronous - kNotAverage - kNotQuadratic - kStart;
inline constexpr Features kOnOneMachine = kAsynchronous - kAttackers - kChangingCosts + kKinks +
                                          kOneWayLinks + kChangesByRound + kOnePeer;

// The shortcuts, which must give the general loop's results. They name the features of a problem
// one by one, so that a method's support for a new one is not taken for theirs.
inline constexpr Features kFastLoop =
    kSelections + kKinks + kNeural + kRatedClocks + kDelays + kFaults + kAnyOption +
    Features{kNotAverage,    kNotQuadratic, kVectors,        kL1,
             kBounds,        kStart,        kScriptedClocks, kNoise,
             kLinkOverrides, kReset,        kChangesInTime,  kChangesByRound,
             kChangingCosts};
inline constexpr Features kScalars =
    kAnyActivation + kDelays + kFaults +
    Features{kNotAverage, kL1,        kStart,           kLocalSteps, kWeights,
             kCompute,    kBandwidth, kLinkOverrides,   kReset,      kChangesInTime,
             kDirected,   kAware,     kScriptedMessages};
inline constexpr Features kLockstep =
    kSelections + kKinks + kNeural + kAnyOption + Features{kNotAverage,   kNotQuadratic, kVectors,
                                                           kL1,           kBounds,       kStart,
                                                           kCommonPeriod, kShortDelay,   kFifo};
inline constexpr Features kTheory{kNotAverage,        kVectors,       kLocalSteps,
                                  kWeights,           kPoissonClocks, kBernoulliClocks,
                                  kWeightedSelection, kFifo,          kLinkOverrides};

// Where a rule for `auto` steps needs no pilot, or a shorter one. The first holds up no news.
inline constexpr Features kNeutral =
    kAnyProblem + kKinks + kNeural + kAnyOption + kSelections +
    Features{kDirected, kAware, kNoise, kFifo, kReset, kAttackers, kMembers, kChangingCosts};
inline constexpr Features kFreshNews =
    kNeutral + kAnyActivation + kBursts + kOneWayLinks + kChangesByRound + kOnePeer;
inline constexpr Features kSteady = kNeutral + kRatedClocks + kDelays + kBursts;
inline constexpr Features kWithoutGaps =
    kNeutral + kAnyActivation + kDelays + Features{kLoss,       kScriptedFaults, kScriptedMessages,
                                                   kCompute,    kBandwidth,      kLinkOverrides,
                                                   kOneWayLinks};

}  // namespace gossipsim::supported
