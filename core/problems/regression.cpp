#include "core/problems/regression.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/costs/gram_spectrum.hpp"
#include "core/data/matrix_operations.hpp"
#include "core/problems/regression_costs.hpp"
#include "core/solvers/reference.hpp"
#include "core/support/error.hpp"

namespace gossipsim {
namespace {

RowLoss loss_of_all_rows(Loss loss, const Dataset& data, const std::vector<std::uint32_t>& rows) {
  RowLoss whole(loss, data, rows);
  const Vector squares = squared_column_norms(whole.matrix());
  if (!std::isfinite(squares.sum() + whole.labels().squaredNorm())) {
    throw InputError("the data's values are so large that their squares overflow; scale them down");
  }
  return whole;
}

// Of the loss plus ½ ridge ‖x‖², on the features that its rows touch.
SymmetricMap hessian_at(std::span<const double> x, const RowLoss& loss, double ridge) {
  Evaluation at = loss.blank_evaluation();
  at.x = loss.gather(x);
  loss.evaluate(at);
  return [&loss, curvatures = std::move(at.curvatures), ridge](const Vector& v, Vector& out) {
    loss.add_hessian_product(curvatures, v, out);
    out += ridge * v;
  };
}

class RegressionProblem final : public Problem {
 public:
  RegressionProblem(Loss loss, std::shared_ptr<const Dataset> data, Shares shares, double l1,
                    double l2, Box box)
      : Problem(std::move(box)),
        data_(std::move(data)),
        shares_(std::move(shares)),
        rows_(rows_in(shares_)),
        whole_(loss_of_all_rows(loss, *data_, rows_)),
        dimension_(data_->outputs * data_->features()),
        l1_(l1),
        l2_(l2) {
    losses_.reserve(shares_.size());
    for (const auto& rows : shares_)
      losses_.emplace_back(loss, *data_, rows).copy_for_speed(*data_);
  }

  std::size_t agents() const override { return losses_.size(); }
  std::size_t rows(AgentIndex agent) const override { return losses_[agent].matrix().rows(); }
  std::size_t dimension() const override { return dimension_; }
  double smoothness(AgentIndex agent) const override {
    return curvatures()[agent].largest + share(l2_);
  }
  double convexity(AgentIndex agent) const override {
    return curvatures()[agent].least + share(l2_);
  }
  double l1() const override { return l1_; }

  Curvature curvature_at(std::span<const double> x) const override {
    Curvature curvature =
        mean_curvature(hessian_at(x, whole_, l2_), whole_.gather(x), l1_, agents());
    for (const RowLoss& own : losses_) {
      curvature.own.push_back(largest_eigenvalue(hessian_at(x, own, 0), std::ssize(own.columns())) +
                              share(l2_));
    }
    return curvature;
  }

  double objective(std::span<const double> x) const override {
    double penalty = 0;
    for (const double entry : x) penalty += l1_ * std::abs(entry) + 0.5 * l2_ * entry * entry;
    return whole_.value(whole_.gather(x)) + penalty;
  }

  double excess(std::span<const double> x, std::span<const double> reference) const override {
    double penalty = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      penalty += l1_ * (std::abs(x[j]) - std::abs(reference[j])) +
                 0.5 * l2_ * (x[j] - reference[j]) * (x[j] + reference[j]);
    }
    return whole_.change(whole_.gather(x), whole_.gather(reference)) + penalty;
  }

  std::unique_ptr<LocalCosts> local_costs() const override {
    return std::make_unique<RegressionCosts>(losses_, share(l1_), share(l2_), box());
  }

  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override {
    return make_regression(whole_.loss(), data_, shares_of(some, shares_), share_of(some) * l1_,
                           share_of(some) * l2_, box());
  }

  TestScore score(bool /*on_test_rows*/, std::span<const double> x,
                  std::span<const std::uint32_t> /*places*/) const override {
    return test_score(whole_.loss(), *data_, x, rows_);
  }

  std::optional<double> roughest_row(AgentIndex agent) const override {
    const Matrix& own = losses_[agent].matrix();
    double longest = 0;
    for (Index row = 0; row < own.rows(); ++row)
      longest = std::max(longest, squared_row_norm(own, row));
    return static_cast<double>(own.rows()) * largest_curvature(whole_.loss()) * longest +
           share(l2_);
  }

  Optimum solve() const override {
    const ReferenceSolution solution =
        solve_reference(whole_, l1_, l2_, box().on(whole_.columns()));
    Optimum optimum;
    optimum.x.assign(dimension_, 0);
    box().project(optimum.x);
    for (Index k = 0; k < solution.x.size(); ++k) optimum.x[whole_.columns()[k]] = solution.x[k];
    optimum.objective = objective(optimum.x);
    optimum.gap_bound = solution.certificate.gap;
    // Only a penalty holds a feature that no row touches.
    const bool loose = whole_.columns().size() < dimension_ && l1_ == 0 && l2_ == 0;
    optimum.unique = !loose && std::isfinite(solution.certificate.distance);
    optimum.distance_bound = optimum.unique ? solution.certificate.distance : kInfinity;
    optimum.certificate = solution.certificate.method;
    optimum.warning = solution.warning;
    return optimum;
  }

 private:
  double share(double weight) const { return weight / static_cast<double>(agents()); }

  // Found when first needed, since that takes many passes over the data.
  const std::vector<GramBounds>& curvatures() const {
    std::call_once(curvatures_known_, [this] {
      for (const RowLoss& own : losses_) {
        const GramBounds gram = gram_bounds(own.matrix());
        const bool curved = own.loss() == Loss::kSquared && own.columns().size() == dimension_;
        curvatures_.push_back(
            {curved ? gram.least : 0, largest_curvature(own.loss()) * gram.largest});
      }
    });
    return curvatures_;
  }

  std::shared_ptr<const Dataset> data_;
  Shares shares_;
  std::vector<std::uint32_t> rows_;
  RowLoss whole_;
  std::vector<RowLoss> losses_;
  mutable std::once_flag curvatures_known_;
  mutable std::vector<GramBounds> curvatures_;  ///< Of each agent's loss.
  std::size_t dimension_;
  double l1_;
  double l2_;
};

}  // namespace

std::unique_ptr<Problem> make_regression(Loss loss, const std::shared_ptr<const Dataset>& data,
                                         const Shares& shares, double l1, double l2, Box box) {
  return std::make_unique<RegressionProblem>(loss, data, shares, l1, l2, std::move(box));
}

}  // namespace gossipsim
