#include "core/algebra/eigenvalues.hpp"

#include <algorithm>

#include <Eigen/Eigenvalues>

namespace gossipsim {
namespace {

// The solver expects entries near 1.
double scale_of(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside) {
  const double scale =
      std::max(diagonal.lpNorm<Eigen::Infinity>(), beside.lpNorm<Eigen::Infinity>());
  return scale == 0 ? 1 : scale;
}

}  // namespace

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
  const double scale = scale_of(diagonal, beside);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal / scale, beside / scale, Eigen::EigenvaluesOnly);
  return scale * solver.eigenvalues();
}

WeightedValues tridiagonal_weights(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside) {
  const double scale = scale_of(diagonal, beside);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal / scale, beside / scale, Eigen::ComputeEigenvectors);
  return {scale * solver.eigenvalues(), solver.eigenvectors().row(0).transpose().array().square()};
}

}  // namespace gossipsim
