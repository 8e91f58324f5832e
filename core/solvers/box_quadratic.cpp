#include "core/solvers/box_quadratic.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {
namespace {

// Minimizes f + multiplier · s + ½ penalty · s² over the box, where s = Σ x_i.
class AugmentedDescent {
 public:
  explicit AugmentedDescent(const Composite& problem)
      : box_(problem.g.box),
        point_(*problem.f),
        beta_(problem.f->coordinate_smoothness()),
        penalty_(0.1 * beta_.mean() + 1e-300) {}

  const Vector& x() const { return point_.x(); }

  // Sweeps the coordinates that are free, or nearly so, until they are much nearer to optimal or
  // `visits` are spent. Then moves the multiplier if the constraint is what remains to be met.
  void round(Index visits) {
    sum_ = x().sum();
    std::vector<Index> active;
    for (Index i = 0; i < beta_.size(); ++i) {
      const double push = slope(i);
      const bool is_held = (x()[i] <= box_.lower[i] && push > violation_) ||
                           (x()[i] >= box_.upper[i] && push < -violation_);
      if (!is_held) active.push_back(i);
    }
    const double first = violation_ = sweep(active);
    for (; visits > 0 && violation_ > 0.01 * first; visits -= std::ssize(active))
      violation_ = sweep(active);
    if (violation_ <= penalty_ * std::abs(sum_)) multiplier_ += penalty_ * sum_;
  }

 private:
  double slope(Index i) const { return point_.partial(i) + multiplier_ + penalty_ * sum_; }

  double sweep(std::vector<Index>& active) {
    rng_.shuffle(active);
    double violation = 0;
    for (const Index i : active) {
      const double curvature = beta_[i] + penalty_;
      const double next = box_.nearest(i, x()[i] - slope(i) / curvature);
      violation = std::max(violation, curvature * std::abs(next - x()[i]));
      sum_ += next - x()[i];
      point_.move_to(i, next);
    }
    return violation;
  }

  const Box& box_;
  MovingPoint point_;
  Vector beta_;
  double penalty_;
  double multiplier_ = 0;
  double sum_ = 0;
  double violation_ = 0;
  Rng rng_{0, 0, Purpose::kNumerics};
};

}  // namespace

void minimize_on_balanced_box(const Composite& problem,
                              const std::function<bool(const Vector&)>& is_done) {
  constexpr Index kPassesPerRound = 20;
  const double pass = static_cast<double>(problem.f->columns().stored()) +
                      20.0 * static_cast<double>(problem.f->dimension());
  const auto rounds = static_cast<int>(std::clamp(3e9 / (kPassesPerRound * pass), 60.0, 20'000.0));
  AugmentedDescent descent(problem);
  for (int round = 0; round < rounds; ++round) {
    checkpoint();
    descent.round(kPassesPerRound * problem.f->dimension());
    if (is_done(descent.x())) return;
  }
}

}  // namespace gossipsim
