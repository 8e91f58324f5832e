#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "core/support/types.hpp"

namespace gossipsim {

/// The agents' costs f_v + g_v as one run uses them: f_v is smooth, g_v is the l1 penalty and the
/// bounds. It keeps workspaces and factorizations, so that no call allocates once every agent has
/// been served.
class LocalCosts {
 public:
  virtual ~LocalCosts() = default;

  /// out = ∇f_v(x).
  virtual void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) = 0;

  /// x = prox[step (f_v + g_v)](point), to rounding. On entry x holds a guess.
  virtual void prox(AgentIndex agent, double step, std::span<const double> point,
                    std::span<double> x) = 0;

  /// x = prox[step g_v](x).
  virtual void prox_penalty(AgentIndex agent, double step, std::span<double> x) = 0;

  /// How many calls of `prox` have ended short of that accuracy, from a finite point.
  std::uint64_t unsolved() const { return unsolved_; }
  /// The data rows that gradients and inner solves have read. A cost without data is one row.
  std::uint64_t rows_touched() const { return rows_touched_; }

 protected:
  void touch(std::uint64_t rows) { rows_touched_ += rows; }
  void count_unsolved(std::span<const double> x) {
    unsolved_ += std::ranges::all_of(x, [](double entry) { return std::isfinite(entry); }) ? 1 : 0;
  }

 private:
  std::uint64_t unsolved_ = 0;
  std::uint64_t rows_touched_ = 0;
};

}  // namespace gossipsim
