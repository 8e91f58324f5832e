#include "sim/theory/jump_process.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "core/support/types.hpp"

namespace gossipsim {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr int kMostTerms = 36;

// z ∫₀¹ exp(−z (1 − u)) u^k du: the weight of the k-th Taylor term in a reading refreshed z times a
// step.
double refresh_weight(double z, int k) {
  if (z == kInfinity) return 1;
  double weight = -std::expm1(-z);
  if (z > kMostTerms) {
    for (int j = 1; j <= k; ++j) weight = 1 - j / z * weight;
    return weight;
  }
  weight = 0;
  double term = z * std::exp(-z);
  for (int j = 0; j <= z || term > 1e-18 * weight; term *= z / ++j) weight += term / (k + j + 1);
  return weight;
}

class MomentIntegrator {
 public:
  explicit MomentIntegrator(const JumpProcess& process)
      : process_(process),
        size_(process.start.rows()),
        moment_(process.start.lazyProduct(process.start.transpose())),
        squares_(std::ssize(process.readings)) {
    for (const auto& jump : process.jumps) {
      for (const auto& change : jump.changes) {
        for (const auto& term : change.terms)
          drift_[{change.entry, term.feature}] += jump.rate * term.weight;
      }
    }
    for (Index i = 0; i < squares_.size(); ++i) squares_[i] = process.readings[i].first_square;
    at_last_removal_ = mean_square();
  }

  double mean_square() const { return squares_.mean(); }

  void advance(double duration) {
    // Past these, the result has underflowed or the method has diverged.
    while (duration > 0 && std::max(mean_square(), moment_.trace()) > 1e-280 &&
           mean_square() < 1e280) {
      const double step = std::min(step_, duration);
      const int terms = try_step(step);
      if (terms < kMostTerms) duration -= step;
      if (terms == kMostTerms) step_ = step / 2;
      if (terms < kMostTerms - 8) step_ = std::max(step_, 1.3 * step);
      at_last_removal_ = std::max(at_last_removal_, mean_square());
      if (mean_square() < 1e-2 * at_last_removal_) remove_idle_part();
    }
  }

 private:
  // with_features_ = P Fᵀ, where F maps a state to its features.
  void extend(const MatrixXd& p) {
    with_features_.resize(size_, size_ + std::ssize(process_.sums));
    with_features_.leftCols(size_) = p;
    Index column = size_;
    for (const auto& sum : process_.sums) {
      auto total = with_features_.col(column++).setZero();
      for (Index j = sum.first; j < sum.first + sum.count; ++j) total += p.col(j);
    }
  }

  double feature_moment(Index a, Index b) const {
    if (a < size_ || b < size_) return with_features_(std::min(a, b), std::max(a, b));
    const auto& sum = process_.sums[a - size_];
    double total = 0;
    for (const double entry : with_features_.col(b).segment(sum.first, sum.count)) total += entry;
    return total;
  }

  // With A = I + E: Σ r (E P + P Eᵀ + E P Eᵀ), for the P that was last extended.
  void differentiate(MatrixXd& out) {
    half_.setZero(size_, size_);
    for (const auto& [place, weight] : drift_)
      half_.col(place.first) += weight * with_features_.col(place.second);
    for (const auto& jump : process_.jumps) {
      for (const auto& left : jump.changes) {
        for (const auto& right : jump.changes) {
          double product = 0;
          for (const auto& a : left.terms) {
            for (const auto& b : right.terms)
              product += a.weight * b.weight * feature_moment(a.feature, b.feature);
          }
          half_(left.entry, right.entry) += jump.rate / 2 * product;
        }
      }
    }
    out = half_ + half_.transpose();
  }

  // Sums the Taylor series of the step. Returns its length; kMostTerms means that it was not taken.
  int try_step(double step) {
    MatrixXd term = moment_;
    MatrixXd next = moment_;
    Eigen::VectorXd squares = squares_;
    for (Index i = 0; i < squares.size(); ++i)
      squares[i] *= std::exp(-process_.readings[i].rate * step);
    const double negligible = 1e-13 * moment_.lpNorm<Eigen::Infinity>();
    for (int k = 0; k < kMostTerms; ++k) {
      extend(term);
      for (Index i = 0; i < squares.size(); ++i) {
        const auto& [read, rate, first_square] = process_.readings[i];
        squares[i] += refresh_weight(rate * step, k) * read.weight * read.weight *
                      feature_moment(read.feature, read.feature);
      }
      if (term.lpNorm<Eigen::Infinity>() <= negligible) {
        moment_.swap(next);
        squares_ = squares;
        return k;
      }
      differentiate(term);
      term *= step / (k + 1);
      next += term;
    }
    return kMostTerms;
  }

  // Left in, the idle part would outlast the rest, and its rounding would swamp a small result.
  void remove_idle_part() {
    at_last_removal_ = mean_square();
    if (!process_.remove_idle_part) return;
    for (int side = 0; side < 2; ++side) {
      for (Index j = 0; j < size_; ++j) process_.remove_idle_part(moment_.col(j));
      moment_.transposeInPlace();
    }
    moment_ = (moment_ + moment_.transpose()).eval() / 2;
  }

  const JumpProcess& process_;
  Index size_;
  MatrixXd moment_;
  Eigen::VectorXd squares_;
  std::map<std::pair<Index, Index>, double> drift_;
  MatrixXd with_features_;
  MatrixXd half_;
  double step_ = kInfinity;
  double at_last_removal_;
};

}  // namespace

std::vector<double> mean_square_readings(const JumpProcess& process,
                                         const std::vector<double>& times) {
  MomentIntegrator integrator(process);
  std::vector<double> squares;
  double now = 0;
  for (const double time : times) {
    integrator.advance(time - now);
    now = time;
    const double square = integrator.mean_square();
    squares.push_back(square < 1e-280 ? 0 : square < 1e280 ? square : kInfinity);
  }
  return squares;
}

}  // namespace gossipsim
