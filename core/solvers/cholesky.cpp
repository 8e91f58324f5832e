#include "core/solvers/cholesky.hpp"

#include <Eigen/Cholesky>

namespace gossipsim {

bool factor_in_place(GramBuilder::Square lower) {
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(lower).info() == Eigen::Success;
}

// Written out because, at the usual order of a dozen, Eigen's blocked solver is mostly overhead.
void solve_factored(const GramBuilder::Square& lower, double* b) {
  const Index order = lower.rows();
  for (Index j = 0; j < order; ++j) {
    const double entry = b[j] *= 1 / lower(j, j);
    for (Index i = j + 1; i < order; ++i) b[i] -= lower(i, j) * entry;
  }
  for (Index j = order - 1; j >= 0; --j) {
    const Index below = order - 1 - j;
    const double known = lower.col(j).tail(below).dot(Eigen::Map<const Vector>(b + j + 1, below));
    b[j] = (b[j] - known) * (1 / lower(j, j));
  }
}

}  // namespace gossipsim
