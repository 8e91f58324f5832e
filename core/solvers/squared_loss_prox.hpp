#pragma once

#include <memory>

#include "core/costs/gram.hpp"
#include "core/costs/smooth_term.hpp"

namespace gossipsim {

/// prox[step f] for a squared loss, from one factorization of the smaller of KᵀK and KKᵀ.
class SquaredLossProx {
 public:
  SquaredLossProx(std::shared_ptr<const SmoothTerm> f, double step);

  /// Throws InputError, without a place, if the factor would not fit in memory.
  static void check_size(const SmoothTerm& f);

  void apply(Vector& point);

 private:
  bool is_wide() const { return f_->rows().rows() < f_->dimension(); }
  GramBuilder::Square factor() { return {factor_.data(), factor_.rows(), factor_.cols()}; }

  std::shared_ptr<const SmoothTerm> f_;
  double shrink_;
  double weight_;  // With the ridge in `shrink_`, the system is I + weight_ KᵀK.
  Vector shift_;
  Eigen::MatrixXd factor_;
  Vector residuals_;
};

}  // namespace gossipsim
