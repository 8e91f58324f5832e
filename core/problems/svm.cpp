#include "core/problems/svm.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/data/matrix_operations.hpp"
#include "core/data/test_rows.hpp"
#include "core/problems/gap_record.hpp"
#include "core/solvers/box_quadratic.hpp"
#include "core/support/error.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

Composite svm_dual(const Dataset& data, double negative_cost, double positive_cost, double l2) {
  const Index rows = data.matrix->rows();
  const Vector labels = as_vector(data.labels);
  const auto f = std::make_shared<SmoothTerm>(
      SmoothTerm::Definition{.matrix = data.matrix,
                             .labels = Vector::Zero(data.matrix->columns()),
                             .transposed = true,
                             .weight = 1 / l2,
                             .linear = -labels});
  const auto ones = std::make_shared<Matrix>(1, rows, std::vector<double>(rows, 1));
  return {f,
          {0, {negative_cost * labels.cwiseMin(0), positive_cost * labels.cwiseMax(0)}},
          {std::make_shared<ZeroConstraint>(), ones, static_cast<double>(rows)}};
}

// The nearest point of the box whose entries sum to zero is the box's projection of a shifted γ.
Vector nearest_feasible(const Vector& gamma, const Box& box) {
  const auto shifted = [&](double shift) {
    return (gamma.array() - shift).max(box.lower.array()).min(box.upper.array());
  };
  double low = (gamma - box.upper).minCoeff();
  double high = (gamma - box.lower).maxCoeff();
  for (int halving = 0; halving < 70; ++halving) {
    const double middle = (low + high) / 2;
    (shifted(middle).sum() > 0 ? low : high) = middle;
  }
  return shifted((low + high) / 2);
}

// The `auto` steps go by a hinge whose kink is rounded off over the margins from 0 to 2.
constexpr double kRoundedCurvature = 0.5;

// Of such rows, at x; or without an x, of them all.
SymmetricMap rounded_hessian(const HingeRows& hinges, std::vector<std::uint32_t> rows,
                             std::span<const double> x, double ridge) {
  if (!x.empty())
    std::erase_if(rows, [&](auto row) { return std::abs(hinges.margin(row, x) - 1) > 1; });
  return [hinges, rows = std::move(rows), ridge](const Vector& v, Vector& out) {
    out.head(v.size() - 1) += ridge * v.head(v.size() - 1);
    for (const std::uint32_t row : rows)
      hinges.add(row, kRoundedCurvature * hinges.costs[row] * hinges.margin(row, as_span(v)),
                 as_span(out));
  };
}

}  // namespace

SvmProblem::SvmProblem(std::shared_ptr<const Dataset> data, std::shared_ptr<const Shares> shares,
                       double negative_cost, double positive_cost, double l2)
    : Problem({}),
      data_(std::move(data)),
      shares_(std::move(shares)),
      negative_cost_(negative_cost),
      positive_cost_(positive_cost),
      l2_(l2),
      dual_(svm_dual(*data_, negative_cost, positive_cost, l2)),
      costs_(dual_.g.box.upper - dual_.g.box.lower) {}

double SvmProblem::objective(std::span<const double> x) const {
  double sum = l2_ / 2 * as_vector(x.first(x.size() - 1)).squaredNorm();
  for (Index i = 0; i < costs_.size(); ++i) sum += costs_[i] * hinges().hinge(i, x);
  return sum;
}

double SvmProblem::smoothness(AgentIndex agent) const {
  std::call_once(smoothness_known_, [this] {
    for (const auto& rows : *shares_) {
      smoothness_.push_back(largest_eigenvalue(rounded_hessian(hinges(), rows, {}, ridge_share()),
                                               static_cast<Index>(dimension())));
    }
  });
  return smoothness_[agent];
}

Curvature SvmProblem::curvature_at(std::span<const double> x) const {
  Curvature curvature =
      mean_curvature(rounded_hessian(hinges(), plain_order<std::uint32_t>(data_->rows()), x, l2_),
                     as_vector(x), 0, agents());
  for (const auto& rows : *shares_) {
    curvature.own.push_back(
        largest_eigenvalue(rounded_hessian(hinges(), rows, x, ridge_share()), std::ssize(x)));
  }
  return curvature;
}

std::optional<double> SvmProblem::roughest_row(AgentIndex agent) const {
  double roughest = 0;
  for (const std::uint32_t row : (*shares_)[agent])
    roughest = std::max(roughest, costs_[row] * (squared_row_norm(*data_->matrix, row) + 1));
  return static_cast<double>(rows(agent)) * kRoundedCurvature * roughest + ridge_share();
}

std::unique_ptr<LocalCosts> SvmProblem::local_costs() const {
  return make_hinge_costs(hinges(), *shares_, ridge_share());
}

std::shared_ptr<const Problem> SvmProblem::among(std::span<const AgentIndex> some) const {
  return svm_on_some_rows(*data_, shares_of(some, *shares_), negative_cost_, positive_cost_,
                          share_of(some) * l2_);
}

std::vector<double> SvmProblem::primal_for(const Vector& gamma) const {
  const Matrix& a = *data_->matrix;
  Vector w = Vector::Zero(a.columns());
  add_transposed(a, 1 / l2_, gamma, w);
  std::vector<double> state(w.begin(), w.end());
  if (!w.allFinite()) return std::vector<double>(dimension(), kInfinity);

  // In w₀ the loss starts with the slope −Σ C_i over the positive rows, and each row's kink adds
  // C_i.
  std::vector<std::pair<double, double>> kinks(a.rows());
  for (Index i = 0; i < a.rows(); ++i)
    kinks[i] = {data_->labels[i] - a.dot(i, w.data()), costs_[i]};
  std::ranges::sort(kinks);
  const double start = dual_.g.box.upper.sum();
  double slope = -start;
  std::size_t k = 0;
  while ((slope += kinks[k].second) < -1e-12 * start && k + 1 < kinks.size()) ++k;
  const bool is_flat = slope <= 1e-12 * start && k + 1 < kinks.size();
  state.push_back(is_flat ? (kinks[k].first + kinks[k + 1].first) / 2 : kinks[k].first);
  return state;
}

double SvmProblem::lower_bound(const Vector& gamma) const {
  const Vector feasible = nearest_feasible(gamma, dual_.g.box);
  Vector combination = Vector::Zero(data_->matrix->columns());
  add_transposed(*data_->matrix, 1, feasible, combination);
  return -dual_.f->definition().linear.dot(feasible) - combination.squaredNorm() / (2 * l2_);
}

Optimum SvmProblem::solve() const {
  if (std::ranges::min(data_->labels) == std::ranges::max(data_->labels))
    throw InputError("all their rows are of one class, and svm needs both");
  GapRecord record;
  minimize_on_balanced_box(dual_, [&](const Vector& gamma) {
    const std::vector<double> x = primal_for(gamma);
    record.offer(x, objective(x), lower_bound(gamma));
    return record.is_within(1e-12);
  });
  return record.optimum();
}

std::shared_ptr<const Problem> svm_on_some_rows(const Dataset& data, Shares shares,
                                                double negative_cost, double positive_cost,
                                                double l2) {
  const std::vector<std::uint32_t> rows = rows_in(shares);
  for (auto& share : shares) {
    for (std::uint32_t& row : share)
      row = std::lower_bound(rows.begin(), rows.end(), row) - rows.begin();
  }
  return std::make_shared<const SvmProblem>(
      std::make_shared<const Dataset>(part_of(data, rows, data.features())),
      std::make_shared<const Shares>(std::move(shares)), negative_cost, positive_cost, l2);
}

}  // namespace gossipsim
