#include "core/graph/embedding_descent.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "core/support/checkpoint.hpp"

namespace gossipsim {
namespace {

// The last few steps and the changes of the gradient along them.
class CurvatureMemory {
 public:
  explicit CurvatureMemory(const LaplacianFactor& factor) : factor_(&factor) {}

  // Sets `step` to the inverse of the modelled Hessian times the gradient.
  void newton_step(const Embedding& gradient, Embedding& step) {
    step = gradient;
    std::array<double, kDepth> along{};
    for (std::size_t i = 0; i < filled_; ++i) {
      along[i] = flat(pairs_[i].move).dot(flat(step)) / pairs_[i].curvature;
      add_multiple(step.data(), -along[i], pairs_[i].change.data(), step.size());
    }
    factor_->solve(step);
    flat(step) *= scale_;
    for (std::size_t i = filled_; i-- > 0;) {
      const double back = flat(pairs_[i].change).dot(flat(step)) / pairs_[i].curvature;
      add_multiple(step.data(), along[i] - back, pairs_[i].move.data(), step.size());
    }
  }

  // Takes the storage of its arguments.
  void remember(Embedding& move, Embedding& change) {
    const double curvature = flat(move).dot(flat(change));
    if (!(curvature > 0)) return;
    // The scale costs a solve, and changes slowly.
    if (remembered_++ % 4 == 0) {
      solved_ = change;
      factor_->solve(solved_);
      const double size = flat(solved_).dot(flat(change));
      if (size > 0) scale_ = curvature / size;
    }
    std::rotate(pairs_.begin(), pairs_.end() - 1, pairs_.end());
    pairs_[0].move.swap(move);
    pairs_[0].change.swap(change);
    pairs_[0].curvature = curvature;
    filled_ = std::min(filled_ + 1, kDepth);
  }

 private:
  static constexpr std::size_t kDepth = 4;

  struct Pair {
    Embedding move;
    Embedding change;
    double curvature = 0;
  };

  const LaplacianFactor* factor_;
  std::array<Pair, kDepth> pairs_;  ///< Newest first.
  std::size_t filled_ = 0;
  std::size_t remembered_ = 0;
  double scale_ = 0.5;  ///< On a Rayleigh quotient, the first step is one of inverse iteration.
  Embedding solved_;
};

}  // namespace

Descent descend(const EmbeddingCost& cost, const LaplacianFactor& factor, Embedding& points,
                int most_evaluations, double tolerance) {
  constexpr std::size_t kStepsCompared = 5;
  constexpr int kMostTrials = 20;
  flat(points) /= flat(points).norm();
  CurvatureMemory memory(factor);
  Embedding gradient, step, next, next_gradient;
  Descent descent{cost(points, gradient), 1};
  std::vector<double> values{descent.value};
  while (!descent.settled && descent.evaluations < most_evaluations) {
    checkpoint();
    memory.newton_step(gradient, step);
    const double slope = flat(step).dot(flat(gradient));
    if (!(slope > 1e-15 * descent.value)) return {descent.value, descent.evaluations, true};
    double length = 1;
    for (int trial = 1;; ++trial) {
      next = points;
      add_multiple(next.data(), -length, step.data(), next.size());
      // Off center, a Rayleigh quotient could fall below λ₂.
      center_points(next);
      const double value = cost(next, next_gradient);
      const double gain = descent.value - value;
      ++descent.evaluations;
      if (gain >= 1e-4 * length * slope) {
        descent.value = value;
        break;
      }
      if (trial == kMostTrials) return {descent.value, descent.evaluations, true};
      // To the lowest point of a parabola.
      length *= std::max(0.1, 0.5 * length * slope / (length * slope - gain));
    }
    points.swap(next);
    gradient.swap(next_gradient);
    flat(step) *= -length;
    flat(next_gradient) = flat(gradient) - flat(next_gradient);
    memory.remember(step, next_gradient);
    values.push_back(descent.value);
    descent.settled = values.size() > kStepsCompared &&
                      values.end()[-1 - int{kStepsCompared}] < (1 + tolerance) * descent.value;
  }
  return descent;
}

Embedding smooth_noise(Eigen::Index dimensions, std::size_t agents, const LaplacianFactor& factor,
                       Rng& rng) {
  Embedding points = random_points(dimensions, agents, rng);
  for (int pass = 0; pass < 2; ++pass) {
    factor.solve(points);
    flat(points) /= flat(points).norm();
  }
  return points;
}

Descent descend_to_slowest_mode(std::span<const WeightedLink> links, const LaplacianFactor& factor,
                                Embedding& mode, int most_evaluations, double tolerance) {
  const auto quotient = [links](const Embedding& points, Embedding& gradient) {
    return rayleigh_quotient(links, points, gradient);
  };
  return descend(quotient, factor, mode, most_evaluations, tolerance);
}

}  // namespace gossipsim
