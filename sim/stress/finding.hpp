#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "sim/stress/case_files.hpp"

namespace gossipsim::stress {

inline constexpr std::string_view kTrialColumns =
    "algorithm,fault,network,agents,size,verdict,falling,time,error,lost";

/// One row of stress.csv, and all that goes with it.
struct Finding {
  std::string algorithm;
  FaultKind fault = FaultKind::kNone;
  Verdict verdict = Verdict::kUnclear;
  std::optional<double> margin;
  std::size_t trials = 0;
  std::string trial_rows;  ///< Of trials.csv.
  std::string traceback;
  CaseFiles files;  ///< Without a failure, only the story.

  /// These two are settled by the row `none`.
  Standard standard;
  bool holds_with_own_delay = false;

  void add(const Trial& trial);

  /// For the way from one process to another.
  std::string encoded() const;
  static Finding decoded(std::string_view text);
};

}  // namespace gossipsim::stress
