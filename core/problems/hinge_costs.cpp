#include "core/problems/hinge_costs.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <vector>

#include "core/costs/row_sum_costs.hpp"
#include "core/data/matrix_operations.hpp"

namespace gossipsim {
namespace {

// The dual of one prox: x = D (point/step + Σ α_i ∇margin_i) with 0 ≤ α_i ≤ C_i, where D is
// diagonal. Coordinate steps find which α_i are at an end, and conjugate gradients the others.
class HingeProx {
 public:
  HingeProx(const HingeRows& hinges, std::span<const std::uint32_t> rows, double ridge, double step,
            Vector& multipliers, std::span<double> x)
      : hinges_(hinges),
        rows_(rows),
        step_(step),
        of_weights_(step / (1 + step * ridge)),
        alpha_(multipliers),
        x_(x),
        squares_(rows.size()) {
    for (Index k = 0; k < squares_.size(); ++k)
      squares_[k] = squared_row_norm(*hinges.data.matrix, rows[k]);
  }

  // The multipliers are a guess.
  bool solve(std::span<const double> point) {
    constexpr int kMostSweeps = 1000;
    as_vector(x_) = as_vector(point) / step_;
    for (Index k = 0; k < alpha_.size(); ++k) hinges_.add(rows_[k], alpha_[k], x_);
    scale(as_vector(x_));
    if (rows_.empty()) return true;
    const double longest = std::sqrt(squares_.maxCoeff() + 1);
    for (int done = 0; done < kMostSweeps && as_vector(x_).allFinite(); ++done) {
      const double rounding = 1e-14 * (1 + longest * as_vector(x_).norm());
      if (sweep() <= rounding) return true;
      solve_face(rounding);
    }
    return false;
  }

  std::uint64_t rows_read() const { return rows_read_; }

 private:
  double ceiling(Index k) const { return hinges_.costs[rows_[k]]; }
  double shortfall(Index k) const { return 1 - hinges_.margin(rows_[k], x_); }

  void scale(Eigen::Ref<Vector> v) const {
    v.head(v.size() - 1) *= of_weights_;
    v[v.size() - 1] *= step_;
  }

  // Returns the largest shortfall that a multiplier was free to mend.
  double sweep() {
    double worst = 0;
    for (Index k = 0; k < alpha_.size(); ++k) {
      const double slope = shortfall(k);
      const double end = slope > 0 ? ceiling(k) : 0;
      if (alpha_[k] == end) continue;
      worst = std::max(worst, std::abs(slope));
      const double wanted = slope / (of_weights_ * squares_[k] + step_);
      const bool stops = std::abs(wanted) >= std::abs(end - alpha_[k]);
      const double change = (stops ? end - alpha_[k] : wanted) * hinges_.data.labels[rows_[k]];
      alpha_[k] = stops ? end : alpha_[k] + wanted;
      hinges_.data.matrix->add_row(rows_[k], of_weights_ * change, x_.data());
      x_.back() += step_ * change;
    }
    rows_read_ += rows_.size();
    return worst;
  }

  // A multiplier that reaches an end stays there, and the search starts again without it.
  void solve_face(double rounding) {
    constexpr int kMostSteps = 200;
    std::vector<Index> free;
    for (Index k = 0; k < alpha_.size(); ++k) {
      if (alpha_[k] > 0 && alpha_[k] < ceiling(k)) free.push_back(k);
    }
    Vector slopes;
    Vector direction;
    Vector move(x_.size());
    double last_squares = 0;
    for (int done = 0; done < kMostSteps && !free.empty(); ++done) {
      slopes.resize(std::ssize(free));
      for (Index i = 0; i < slopes.size(); ++i) slopes[i] = shortfall(free[i]);
      rows_read_ += free.size();
      if (slopes.lpNorm<Eigen::Infinity>() <= rounding / 2) return;
      const double squares = slopes.squaredNorm();
      direction = direction.size() == slopes.size()
                      ? Vector(slopes + squares / last_squares * direction)
                      : slopes;
      last_squares = squares;
      move.setZero();
      for (Index i = 0; i < slopes.size(); ++i)
        hinges_.add(rows_[free[i]], direction[i], as_span(move));
      const double curvature = of_weights_ * move.head(move.size() - 1).squaredNorm() +
                               step_ * move.tail(1).squaredNorm();
      const double descent = slopes.dot(direction);
      if (!(descent > 0)) return;
      scale(move);
      as_vector(x_) += advance(free, direction, descent / curvature) * move;
    }
  }

  // Returns how far it got.
  double advance(std::vector<Index>& free, const Vector& direction, double length) {
    const auto end_of = [&](Index i) { return direction[i] > 0 ? ceiling(free[i]) : 0; };
    Index blocked = -1;
    for (Index i = 0; i < direction.size(); ++i) {
      const double room =
          direction[i] == 0 ? kInfinity : (end_of(i) - alpha_[free[i]]) / direction[i];
      if (room < length) blocked = i;
      length = std::min(length, room);
    }
    for (Index i = 0; i < direction.size(); ++i) {
      double& own = alpha_[free[i]];
      own =
          i == blocked ? end_of(i) : std::clamp(own + length * direction[i], 0.0, ceiling(free[i]));
    }
    if (blocked >= 0) free.erase(free.begin() + blocked);
    return length;
  }

  const HingeRows& hinges_;
  std::span<const std::uint32_t> rows_;
  double step_;
  double of_weights_;  // D, but for the intercept, where it is the step.
  Vector& alpha_;
  std::span<double> x_;
  Vector squares_;
  std::uint64_t rows_read_ = 0;
};

class HingeCosts final : public RowSumCosts {
 public:
  HingeCosts(const HingeRows& hinges, const Shares& shares, double ridge)
      : hinges_(hinges), shares_(shares), ridge_(ridge), multipliers_(shares.size()) {}

  std::size_t rows(AgentIndex agent) const override { return shares_[agent].size(); }

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(rows(agent));
    double sum = ridge_ / 2 * as_vector(x.first(x.size() - 1)).squaredNorm();
    for (const std::uint32_t row : shares_[agent])
      sum += hinges_.costs[row] * hinges_.hinge(row, x);
    return sum;
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(rows(agent));
    ridge_gradient(x, out);
    for (const std::uint32_t row : shares_[agent]) add_subgradient(row, 1, x, out);
  }

  void ridge_gradient(std::span<const double> x, std::span<double> out) const override {
    as_vector(out) = ridge_ * as_vector(x);
    out.back() = 0;
  }

  void add_loss_gradient(AgentIndex agent, std::span<const std::uint32_t> places, double scale,
                         std::span<const double> x, std::span<double> out) override {
    for (const std::uint32_t place : places) add_subgradient(shares_[agent][place], scale, x, out);
  }

  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    Vector& last = multipliers_[agent];
    if (last.size() == 0 || !last.allFinite()) last.setZero(static_cast<Index>(rows(agent)));
    HingeProx solver(hinges_, shares_[agent], ridge_, step, last, x);
    if (!solver.solve(point)) count_unsolved(x);
    touch(solver.rows_read());
  }

  void prox_penalty(AgentIndex /*agent*/, double /*step*/, std::span<double> /*x*/) override {}

 private:
  void add_subgradient(Index row, double scale, std::span<const double> x,
                       std::span<double> out) const {
    if (hinges_.margin(row, x) < 1) hinges_.add(row, -scale * hinges_.costs[row], out);
  }

  HingeRows hinges_;
  const Shares& shares_;
  double ridge_;
  std::vector<Vector> multipliers_;  // Of each agent's last prox, from which its next starts.
};

}  // namespace

std::unique_ptr<LocalCosts> make_hinge_costs(const HingeRows& hinges, const Shares& shares,
                                             double ridge) {
  return std::make_unique<HingeCosts>(hinges, shares, ridge);
}

}  // namespace gossipsim
