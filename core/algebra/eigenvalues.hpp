#pragma once
// Eigen's solver is slow to compile, so it is instantiated once, here.

#include <Eigen/Core>

namespace gossipsim {

/// In rising order. Only the lower triangle is read.
Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix);

/// In rising order. `beside` has one entry fewer than `diagonal`.
Eigen::VectorXd tridiagonal_eigenvalues(const Eigen::VectorXd& diagonal,
                                        const Eigen::VectorXd& beside);

/// Eigenvalues in rising order, each with the square of its unit eigenvector's first entry.
struct WeightedValues {
  Eigen::ArrayXd values;
  Eigen::ArrayXd weights;
};
WeightedValues tridiagonal_weights(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside);

}  // namespace gossipsim
