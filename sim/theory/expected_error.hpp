#pragma once

#include <optional>
#include <vector>

#include "sim/scenario/experiment.hpp"
#include "sim/theory/beyond_theory.hpp"
#include "sim/theory/linear_system.hpp"
#include "sim/theory/round_chain.hpp"

namespace gossipsim {

struct Expectation {
  std::vector<double> errors;
  std::optional<double> rate;  ///< The limit of −log E[error] / t, if it could be found.
};

/// For an algorithm that is linear.
Features theory_supports(const Algorithm& algorithm);

/// One algorithm's exact expected error, from the linear maps that its own handlers apply.
class ExactTheory {
 public:
  /// Throws BeyondTheory with the conditions that are not met. The experiment must outlive it.
  ExactTheory(const Experiment& experiment, const Algorithm& algorithm);

  /// At rising times, up to `stop.time`.
  Expectation at(const std::vector<double>& times) const;

 private:
  LinearSystem system_;
  std::optional<RoundChain> rounds_;  // Of a synchronous method.
};

}  // namespace gossipsim
