#pragma once
// Eigen's solver is slow to compile, so it is instantiated once, here, and without eigenvectors.

#include <Eigen/Core>

namespace gossipsim {

/// In rising order. Only the lower triangle is read.
Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix);

/// In rising order. `beside` has one entry fewer than `diagonal`.
Eigen::VectorXd tridiagonal_eigenvalues(const Eigen::VectorXd& diagonal,
                                        const Eigen::VectorXd& beside);

}  // namespace gossipsim
