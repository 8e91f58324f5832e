#include "sim/theory/second_moment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/algebra/lanczos.hpp"
#include "core/support/checkpoint.hpp"
#include "core/support/types.hpp"
#include "sim/theory/growth.hpp"
#include "sim/theory/rounding.hpp"

namespace gossipsim {
namespace {

constexpr int kMostTerms = 36;
constexpr double kMostWorkForTheRate = 3e10;
constexpr double kFewestStepsForTheRate = 32;

}  // namespace

SecondMoment::SecondMoment(LinearSystem system)
    : system_(std::move(system)), step_(4 / system_.pace()) {
  if (const IdlePart idle(system_); rests_at_optimum(system_, idle)) {
    system_.start = moving_start(system_, idle);
    system_.drop_constants();
    idle_ = std::make_unique<IdlePart>(system_);
  }
  transposed_drift_ = system_.drift.transpose();
  moment_ = system_.start.lazyProduct(system_.start.transpose());
}

// half_ = p Dᵀ or p (I + Dᵀ), a column at a time so that each is written once.
void SecondMoment::multiply_by_drift(const Eigen::MatrixXd& p, bool with_identity) {
  checkpoint();
  half_.resize(p.rows(), p.cols());
  for (Eigen::Index column = 0; column < p.cols(); ++column) {
    if (with_identity) {
      half_.col(column) = p.col(column);
    } else {
      half_.col(column).setZero();
    }
    for (LinearSystem::Sparse::InnerIterator entry(transposed_drift_, column); entry; ++entry)
      half_.col(column) += entry.value() * p.col(entry.row());
  }
  work_ += static_cast<double>(p.rows() * (transposed_drift_.nonZeros() + 8 * p.rows()));
}

void SecondMoment::complete(Eigen::MatrixXd& p, double factor) {
  for (const LinearSystem::Coupling& pair : system_.couplings)
    half_(pair.other_row, pair.row) += pair.weight * p(pair.other_column, pair.column);
  work_ += 4 * static_cast<double>(system_.couplings.size());
  // In tiles, since a large matrix's rows lie far apart.
  constexpr Eigen::Index kTile = 32;
  for (Eigen::Index j = 0; j < p.cols(); j += kTile) {
    for (Eigen::Index i = 0; i <= j; i += kTile) {
      const Eigen::Index rows = std::min(kTile, p.rows() - i);
      const Eigen::Index columns = std::min(kTile, p.cols() - j);
      p.block(i, j, rows, columns) = factor * (half_.block(i, j, rows, columns) +
                                               half_.block(j, i, columns, rows).transpose());
      if (i < j) p.block(j, i, columns, rows) = p.block(i, j, rows, columns).transpose();
    }
  }
}

void SecondMoment::tick(Eigen::MatrixXd& p) {
  multiply_by_drift(p, true);
  term_ = half_.transpose() / 2;
  multiply_by_drift(term_, true);
  complete(p, 1);
}

// Sums the Taylor series of one step, and makes the next as long as its terms allow.
double SecondMoment::flow(Eigen::MatrixXd& p, double most) {
  const double length = std::min(step_, most);
  const double negligible = 1e-13 * p.lpNorm<Eigen::Infinity>();
  term_ = p;
  Eigen::MatrixXd sum = p;
  for (int k = 1; k < kMostTerms; ++k) {
    multiply_by_drift(term_, false);
    complete(term_, length / k);
    double largest = 0;
    for (Eigen::Index column = 0; column < p.cols(); ++column) {
      sum.col(column) += term_.col(column);
      largest = std::max(largest, term_.col(column).lpNorm<Eigen::Infinity>());
    }
    if (largest > negligible) continue;
    if (k < kMostTerms - 8) step_ = std::max(step_, 1.3 * length);
    p.swap(sum);
    return length;
  }
  step_ = length / 2;
  return 0;
}

double SecondMoment::step(Eigen::MatrixXd& p, double most) {
  if (!system_.is_in_ticks) return flow(p, most);
  tick(p);
  return 1;
}

// Left in, the idle part would outlast the rest, and its rounding would swamp a small result.
void SecondMoment::remove_idle_part(Eigen::MatrixXd& p) {
  if (!idle_ || !idle_->is_known()) return;
  for (int side = 0; side < 2; ++side) {
    p -= idle_->of(p);
    p.transposeInPlace();
  }
  p = (p + p.transpose()).eval() / 2;
  work_ += 4 * static_cast<double>(p.rows()) * idle_->work();
}

void SecondMoment::advance_to(double time) {
  if (system_.is_in_ticks) time = ticks_by(time);
  while (now_ < time) {
    const double error = errors().mean();
    if (error == kInfinity || moment_.lpNorm<Eigen::Infinity>() < kSmallestError) break;
    largest_since_removal_ = std::max(largest_since_removal_, error);
    if (error <= 1e-3 * largest_since_removal_) {
      remove_idle_part(moment_);
      largest_since_removal_ = error;
    }
    const double left = time - now_;
    const double covered = step(moment_, left);
    now_ = covered == left ? time : now_ + covered;
  }
}

Eigen::VectorXd SecondMoment::errors() const {
  const Eigen::SparseMatrix<double, Eigen::RowMajor> rows = system_.errors;
  using Entry = Eigen::SparseMatrix<double, Eigen::RowMajor>::InnerIterator;
  Eigen::VectorXd errors(rows.rows());
  for (Eigen::Index agent = 0; agent < rows.rows(); ++agent) {
    double error = 0;
    for (Entry a(rows, agent); a; ++a) {
      for (Entry b(rows, agent); b; ++b) error += a.value() * b.value() * moment_(a.col(), b.col());
    }
    errors[agent] = clipped_error(error);
  }
  return errors;
}

// Then P = s sᵀ, and the state itself is far less work.
std::optional<double> SecondMoment::growth_without_chance() const {
  constexpr int kSpan = 8;
  constexpr int kMostSpans = 2000;
  const Eigen::Index columns = std::min<Eigen::Index>(system_.start.cols(), 4);
  // A few mixtures of the coordinates have every mode that any of them has.
  Eigen::MatrixXd states = system_.start.lazyProduct(
      fixed_noise(system_.start.cols() * columns).reshaped(system_.start.cols(), columns).eval());
  int spans = 0;
  const std::optional<double> growth = log_growth(
      [&](Eigen::VectorXd& entries) {
        states = entries.reshaped(system_.size(), columns);
        for (int tick = 0; tick < kSpan; ++tick) states += (system_.drift * states).eval();
        if (idle_ && idle_->is_known()) states -= idle_->of(states);
        entries = states.reshaped();
        return ++spans < kMostSpans;
      },
      states.reshaped());
  return growth ? std::optional(2 * *growth / kSpan) : std::nullopt;
}

std::optional<double> SecondMoment::growth_of_moment() {
  const Eigen::Index size = system_.size();
  const double span = system_.is_in_ticks ? std::ceil(3 / system_.pace()) : 10 / system_.pace();
  const double most_work = work_ + kMostWorkForTheRate;
  Eigen::MatrixXd p = system_.start.lazyProduct(system_.start.transpose());
  const std::optional<double> growth = log_growth(
      [&](Eigen::VectorXd& entries) {
        // Rounding leaves a part that is not symmetric, which the steps are not made for.
        p = (entries.reshaped(size, size) + entries.reshaped(size, size).transpose()) / 2;
        const double before = work_;
        for (double left = span; left > 0 && work_ < most_work;) left -= step(p, left);
        remove_idle_part(p);
        entries = p.reshaped();
        work_ += 100 * static_cast<double>(p.size()) + 1e6;
        return work_ < most_work && kFewestStepsForTheRate * (work_ - before) < kMostWorkForTheRate;
      },
      p.reshaped());
  return growth ? std::optional(*growth / span) : std::nullopt;
}

std::optional<double> SecondMoment::rate() {
  const bool is_certain = system_.is_in_ticks && system_.couplings.empty();
  const std::optional<double> growth = is_certain ? growth_without_chance() : growth_of_moment();
  if (!growth) return std::nullopt;
  // Away from the optimum the error levels off, unless it grows.
  return idle_ || *growth > 1e-7 * system_.pace() ? -*growth : 0;
}

}  // namespace gossipsim
