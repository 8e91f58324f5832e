#include "core/solvers/row_newton.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include "core/costs/scalar_quadratic.hpp"
#include "core/data/matrix_operations.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {
namespace {

// In multiples of the noise: a miss that is as good as none once steps stop gaining, and one that
// leaves x a good start for a surer method.
constexpr double kSettledMiss = 64;
constexpr double kUsefulMiss = 1e8;
constexpr int kMostRowSteps = 40;
constexpr int kMostRowHalvings = 8;

}  // namespace

bool RowNewton::suits(const RowLoss& loss) {
  const Matrix& a = loss.matrix();
  // Its two squares must not outgrow the data by much.
  const auto largest_square = std::max<std::size_t>(1 << 16, 2 * a.stored());
  return loss.outputs() == 1 && a.columns() > std::max<Index>(2 * a.rows(), 32) &&
         static_cast<std::size_t>(a.rows() * a.rows()) <= largest_square;
}

RowNewton::RowNewton(const RowLoss& loss)
    : loss_(loss),
      a_(loss.matrix()),
      kernel_(a_),
      column_norms_(squared_column_norms(a_).cwiseSqrt()),
      direction_(Vector::Zero(a_.rows())),
      per_row_(a_.rows()),
      pull_(a_.columns()),
      x_(a_.columns()),
      is_free_(Vector::Ones(a_.columns())) {
  at_ = trial_ = {direction_, direction_, direction_};
  find_slopes(at_);
  pull_by(at_);
}

bool RowNewton::minimize(const Penalty& penalty, Vector& x) {
  if (calls_to_skip_ > 0) {
    --calls_to_skip_;
    return false;
  }
  read_rows(penalty, at_);
  iterate(penalty);
  if (std::isfinite(noise_) && is_useful()) {
    failures_ = 0;
    x = x_;
    return is_settled();
  }
  // Where it keeps failing, it is tried ever less often.
  calls_to_skip_ = (std::uint64_t{1} << std::min<std::uint64_t>(failures_++, 10)) - 1;
  kernel_.forget();
  if (!(at_.miss < kInfinity)) at_.assumed.setZero();
  find_slopes(at_);
  pull_by(at_);
  return false;
}

// Ends with the rows read for at_.
void RowNewton::iterate(const Penalty& penalty) {
  bool is_read = true;
  for (int count = 0; count < kMostRowSteps && at_.miss > noise_; ++count) {
    checkpoint();
    const double before = at_.miss;
    const bool is_exact = renew_factor(penalty.ridge) || loss_.loss() == Loss::kSquared;
    if (!kernel_.is_factored_for(penalty.ridge)) break;
    const bool has_moved = step(penalty);
    is_read = has_moved && penalty.has_kinks();
    const bool is_slow = at_.miss > before / 4;
    if (has_stalled(has_moved, is_slow, is_exact)) break;
    if (count > 1) ++stale_steps_;
    if (is_slow) stale_steps_ = kInfinity;
    // A failed step may have read the rows for its trial, and only the rows can confirm an
    // extrapolated miss that looks final.
    if (is_read || (has_moved && at_.miss > noise_)) continue;
    pull_and_read(penalty, at_);
    is_read = true;
    if (has_moved && is_settled()) break;
  }
  if (!is_read) pull_and_read(penalty, at_);
}

// Unless the factor `is_exact`, a newer one may still help.
bool RowNewton::has_stalled(bool has_moved, bool is_slow, bool is_exact) const {
  if (is_slow && is_settled()) return true;
  return is_exact && (!has_moved || (is_slow && is_useful()));
}

bool RowNewton::is_settled() const { return at_.miss <= kSettledMiss * noise_; }

bool RowNewton::is_useful() const { return at_.miss <= kUsefulMiss * noise_; }

// Returns whether it factored anew.
bool RowNewton::renew_factor(double ridge) {
  if (kernel_.follow(is_free_)) ++passes_;
  // A factor costs about as much as a step for every sixteen rows.
  const bool is_worn =
      loss_.loss() != Loss::kSquared && 16 * stale_steps_ > static_cast<double>(a_.rows());
  if (!is_worn && kernel_.is_factored_for(ridge)) return false;
  for (Index i = 0; i < a_.rows(); ++i)
    per_row_[i] = loss_derivatives(loss_.loss(), at_.assumed[i], loss_.labels()[i]).curvature;
  kernel_.factor(per_row_, ridge);
  stale_steps_ = 0;
  return true;
}

bool RowNewton::step(const Penalty& penalty) {
  direction_ = at_.misses;
  kernel_.solve(direction_);
  const int halvings = at_.miss > kUsefulMiss * noise_ ? kMostRowHalvings : 0;
  for (int halving = 0; halving <= halvings; ++halving) {
    trial_.assumed = at_.assumed + std::ldexp(1.0, -halving) * direction_;
    find_slopes(trial_);
    if (penalty.has_kinks()) {
      pull_and_read(penalty, trial_);
    } else {
      extrapolate(penalty.ridge);
    }
    if (!(trial_.miss < at_.miss)) continue;
    std::swap(at_, trial_);
    return true;
  }
  return false;
}

void RowNewton::find_slopes(Guess& guess) const {
  guess.slopes = guess.assumed;
  if (loss_.loss() == Loss::kSquared) return;
  turn_into_slopes(loss_.loss(), {guess.slopes.data(), static_cast<std::size_t>(a_.rows())},
                   loss_.labels().data());
}

void RowNewton::pull_by(const Guess& guess) { loss_.multiply_transposed(guess.slopes, pull_); }

void RowNewton::pull_and_read(const Penalty& penalty, Guess& guess) {
  pull_by(guess);
  read_rows(penalty, guess);
}

// Finds the x of the present pull, and by how much it misses the guess.
void RowNewton::read_rows(const Penalty& penalty, Guess& guess) {
  ++passes_;
  const double step = 1 / penalty.ridge;
  const double threshold = step * penalty.l1;
  x_ = penalty.center + -step * pull_;
  if (threshold > 0) {
    soft_threshold(as_span(x_), threshold);
    std::transform(x_.data(), x_.data() + x_.size(), is_free_.data(),
                   [](double entry) { return entry != 0 ? 1.0 : 0.0; });
  }
  for (Index j = 0; j < penalty.box.lower.size(); ++j) {
    const double inside = penalty.box.nearest(j, x_[j]);
    is_free_[j] = inside == x_[j] && (threshold == 0 || inside != 0) ? 1 : 0;
    x_[j] = inside;
  }
  loss_.multiply(x_, guess.misses);
  // As in Optimality, but for a prediction.
  noise_ = std::numeric_limits<double>::epsilon() *
           (guess.slopes.norm() / largest_curvature(loss_.loss()) + guess.misses.norm() +
            column_norms_.cwiseProduct(x_).norm());
  if (loss_.loss() == Loss::kSquared) guess.misses -= loss_.labels();
  guess.misses -= guess.assumed;
  guess.miss = guess.misses.norm();
}

// Without kinks A x is linear in the slopes, so the kernel can stand in for the rows.
void RowNewton::extrapolate(double ridge) {
  trial_.misses = at_.misses + (at_.assumed - trial_.assumed);
  per_row_ = at_.slopes - trial_.slopes;
  kernel_.add_product(1 / ridge, per_row_, trial_.misses);
  trial_.miss = trial_.misses.norm();
}

}  // namespace gossipsim
