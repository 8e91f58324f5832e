#include "core/algebra/eigenvalues.hpp"

#include <algorithm>

#include <Eigen/Eigenvalues>

namespace gossipsim {

Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix) {
  Eigen::MatrixXd scaled = matrix.triangularView<Eigen::Lower>();
  const double scale = scaled.cwiseAbs().maxCoeff();
  if (scale == 0 || matrix.rows() == 1) return scaled.diagonal();
  scaled /= scale;
  const Eigen::Tridiagonalization<Eigen::MatrixXd> reduced(scaled);
  return scale * tridiagonal_eigenvalues(reduced.diagonal(), reduced.subDiagonal());
}

Eigen::VectorXd tridiagonal_eigenvalues(const Eigen::VectorXd& diagonal,
                                        const Eigen::VectorXd& beside) {
  // The solver expects entries near 1.
  const double scale =
      std::max(diagonal.lpNorm<Eigen::Infinity>(), beside.lpNorm<Eigen::Infinity>());
  if (scale == 0) return diagonal;
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal / scale, beside / scale, Eigen::EigenvaluesOnly);
  return scale * solver.eigenvalues();
}

}  // namespace gossipsim
