#include "core/solvers/newton.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <utility>

#include "core/support/checkpoint.hpp"
#include "core/support/types.hpp"

namespace gossipsim {
namespace {

// The noise is an estimate: below this multiple of it, a step that gains nothing ends the solve.
constexpr double kNearNoise = 64;
constexpr double kSufficientDecrease = 0.1;
constexpr double kSlowContraction = 0.25;
constexpr int kMostHalvings = 120;
constexpr std::size_t kFewestAdmitted = 16;

}  // namespace

Newton::Newton(const RowLoss& loss, Index largest_order)
    : loss_(loss),
      at_(loss.blank_evaluation()),
      trial_(at_),
      optimality_(loss),
      system_(loss, largest_order),
      direction_(at_.x) {
  penalty_.center = at_.x;
  free_.reserve(at_.x.size());
  entering_.reserve(at_.x.size());
}

Index Newton::ample_steps() const {
  return 500 + 10 * std::min({at_.slopes.size(), at_.x.size(), Index{500}});
}

bool Newton::minimize(Index most_steps) {
  const bool constant_hessian = loss_.loss() == Loss::kSquared;
  penalty_.box.project(at_.x);
  loss_.evaluate(at_);
  ++evaluations_;
  optimality_.measure(at_, penalty_);
  bool admit = true;
  for (Index count = 0; count < most_steps && optimality_.worst() > 1; ++count) {
    checkpoint();
    const double before = optimality_.worst();
    exact_hessian_ = constant_hessian;
    choose_free_columns(admit);
    find_direction();
    const Step step = search_line();
    if (step.length > 0) {
      std::swap(at_, trial_);
      optimality_.measure(at_, penalty_);
    }
    const bool slow = optimality_.worst() > kSlowContraction * before;
    if (slow && admit && !step.blocked && optimality_.worst() < kNearNoise) return true;
    if (step.length == 0 && admit && exact_hessian_) return false;
    // Admitting columns while others are still leaving would zigzag.
    admit = !step.blocked;
    if (count > 1) ++stale_steps_;
    if (slow && optimality_.worst() >= kNearNoise) stale_steps_ = kInfinity;
  }
  if (std::isnan(optimality_.worst())) at_.x.fill(std::numeric_limits<double>::quiet_NaN());
  return optimality_.worst() <= 1;
}

void Newton::choose_free_columns(bool admit) {
  if (!penalty_.has_kinks()) {
    free_.resize(at_.x.size());
    std::iota(free_.begin(), free_.end(), 0);
    return;
  }
  free_.clear();
  entering_.clear();
  for (Index j = 0; j < at_.x.size(); ++j) {
    if (!penalty_.is_kink(j, at_.x[j])) {
      free_.push_back(j);
    } else if (admit && optimality_.violation(j) > 1) {
      entering_.push_back(j);
    }
  }
  if (entering_.empty()) return;
  // Too many at once would have to leave again one by one.
  const std::size_t room = std::max(kFewestAdmitted, free_.size() / 2);
  const auto last = entering_.begin() + static_cast<Index>(std::min(room, entering_.size()));
  std::nth_element(entering_.begin(), last, entering_.end(), [&](Index a, Index b) {
    return std::pair(optimality_.violation(a), a) > std::pair(optimality_.violation(b), b);
  });
  free_.insert(free_.end(), entering_.begin(), last);
  std::sort(free_.begin(), free_.end());
}

void Newton::find_direction() {
  const Vector& residual = optimality_.residual();
  const auto enters_uphill = [&](Index j) {
    return penalty_.is_kink(j, at_.x[j]) && direction_[j] * residual[j] > 0;
  };
  do {
    // Renewing once the lost steps have cost as much as a factor is never far from the best plan.
    const bool worn = !exact_hessian_ && stale_steps_ > system_.preparation_cost();
    if (worn || !system_.matches(penalty_.ridge, free_)) {
      system_.prepare(at_.curvatures, penalty_.ridge, free_);
      exact_hessian_ = true;
      stale_steps_ = 0;
    }
    direction_.setZero();
    for (const Index j : free_) direction_[j] = -residual[j];
    system_.solve(direction_);
  } while (penalty_.has_kinks() && std::erase_if(free_, enters_uphill) > 0);
}

Newton::Step Newton::search_line() {
  double first_kink = kInfinity;
  if (penalty_.has_kinks()) {
    for (const Index j : free_) {
      // A little further, so that rounding cannot stop the coordinate short of it.
      const double kink = penalty_.next_kink(j, at_.x[j], direction_[j] > 0);
      const double crossing = (kink - at_.x[j]) / direction_[j] * (1 + 1e-15);
      if (crossing > 0) first_kink = std::min(first_kink, crossing);
    }
  }
  double length = 1;
  for (int halving = 0; halving < kMostHalvings; ++halving) {
    const Step step = try_step(length);
    if (step.length > 0 || trial_.x == at_.x) return step;
    const bool crossed = length > first_kink;
    // Halving past the first kink would let a coordinate creep toward it for ever.
    length = crossed && (length / 2 < first_kink || length < 1e-9) ? first_kink : length / 2;
  }
  return {};
}

Newton::Step Newton::try_step(double length) {
  Step step{length, false};
  trial_.x = at_.x + length * direction_;
  if (penalty_.has_kinks()) {
    for (const Index j : free_) {
      const bool upward = direction_[j] > 0;
      const double kink = penalty_.next_kink(j, at_.x[j], upward);
      if (direction_[j] == 0 || !(upward ? trial_.x[j] >= kink : trial_.x[j] <= kink)) continue;
      trial_.x[j] = kink;
      step.blocked = true;
    }
  }
  // The objective changes by rise − fall. Subtracting two of its values would lose half the digits.
  const double fall = optimality_.residual().dot(at_.x - trial_.x);
  if (!(fall > 0)) return {};
  loss_.evaluate(trial_);
  ++evaluations_;
  const double rise = loss_.rise_above_tangent(at_, trial_) +
                      0.5 * penalty_.ridge * (trial_.x - at_.x).squaredNorm();
  return rise <= (1 - kSufficientDecrease) * fall ? step : Step{};
}

}  // namespace gossipsim
