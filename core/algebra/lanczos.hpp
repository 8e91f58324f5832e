#pragma once

#include <functional>

#include <Eigen/Core>

namespace gossipsim {

/// out += A x, for a symmetric A.
using SymmetricMap = std::function<void(const Eigen::VectorXd& x, Eigen::VectorXd& out)>;

/// What some Lanczos steps have seen of a symmetric matrix: a small tridiagonal one.
class Lanczos {
 public:
  /// Stops early if `start`, which must not be 0, leads no further. `confine` removes from each new
  /// vector what rounding has let in from outside the space that is searched.
  Lanczos(const SymmetricMap& add_product, Eigen::VectorXd start, Eigen::Index most_steps,
          const std::function<void(Eigen::VectorXd&)>& confine = {});

  /// In rising order. They lie between the matrix's extreme eigenvalues, and tend to them.
  Eigen::VectorXd values() const;
  double largest() const { return values().maxCoeff(); }

  /// For a matrix A that is not negative, the least eigenvalue of those that have a real share in
  /// startᵀ A start. So a null direction never counts. It moves smoothly with the matrix.
  double least_that_matters() const;
  /// The estimate from three steps of inverse iteration, which is near 0 for a singular matrix.
  double least_excited() const;

 private:
  Eigen::VectorXd diagonal_;
  Eigen::VectorXd beside_;
};

/// The same noise at every call, which has a part in every eigenvector.
Eigen::VectorXd fixed_noise(Eigen::Index size);

}  // namespace gossipsim
