#pragma once

#include <cmath>

#include "core/data/matrix.hpp"

namespace gossipsim {

/// The outer loop of every accelerated gradient method here: the caller steps from `ahead`, and
/// hands in where that led.
class Momentum {
 public:
  enum class Weights {
    kNesterov,  ///< As in Beck and Teboulle's paper.
    kStreak,    ///< k/(k + 3) after k steps without a restart.
  };

  explicit Momentum(Weights weights) : weights_(weights) {}

  void start_at(const Eigen::Ref<const Vector>& x) {
    ahead_ = x_ = x;
    count_ = weights_ == Weights::kNesterov ? 1 : 0;
  }

  const Vector& x() const { return x_; }
  const Vector& ahead() const { return ahead_; }

  /// Whether the step to `next` goes against the momentum: O'Donoghue and Candès' sign to restart.
  bool opposes(const Vector& next) const { return (ahead_ - next).dot(next - x_) > 0; }

  void move_to(const Vector& next, bool restart) {
    ahead_ = next + next_weight(restart) * (next - x_);
    x_ = next;
  }

 private:
  double next_weight(bool restart) {
    if (weights_ == Weights::kStreak) {
      count_ = restart ? 0 : count_ + 1;
      return count_ / (count_ + 3);
    }
    const double before = restart ? 1 : count_;
    count_ = (1 + std::sqrt(1 + 4 * before * before)) / 2;
    return (before - 1) / count_;
  }

  Weights weights_;
  double count_ = 0;
  Vector x_;
  Vector ahead_;
};

}  // namespace gossipsim
