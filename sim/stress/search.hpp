#pragma once
// Looks for a network on which one kind of fault breaks one algorithm.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/stress/lab.hpp"
#include "sim/study/sharing.hpp"

namespace gossipsim::stress {

/// As a share of a judgement's scale. A smaller bias would be hard to see in a replay.
inline constexpr double kPlainBias = 1e-4;

struct Trial {
  bool is_drawn;  ///< Else it is the user's scenario, with the fault in its plainest form.
  std::size_t agents;
  double size;
  Judgement judgement;
};

struct Failure {
  Specimen specimen;
  Judgement judgement;
};

struct SearchResult {
  Verdict verdict = Verdict::kHolds;
  std::optional<double> margin;
  std::vector<Trial> trials;
  /// A few with the gravest verdict, each confirmed.
  std::vector<Failure> failures;
  std::string refusal;
};

/// The algorithm must hold on `ground`, which is the user's scenario without that fault.
SearchResult search(Lab& lab, const Specimen& ground, FaultKind kind, std::size_t draws,
                    const JobProgress& report);

}  // namespace gossipsim::stress
