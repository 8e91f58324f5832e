#pragma once

#include <vector>

#include <Eigen/SparseCore>

namespace gossipsim {

/// A state s that jumps to (I + E) s, for random matrices E: at the ticks of Poisson clocks, or
/// else once at every whole time. Its first entries are constants.
struct LinearSystem {
  using Sparse = Eigen::SparseMatrix<double>;

  /// The moment of two entries of E. Each pair is there once, and an entry with itself counts half.
  struct Coupling {
    int row;
    int column;
    int other_row;
    int other_column;
    double weight;
  };

  bool is_in_ticks = false;
  Eigen::Index constants = 0;
  Eigen::MatrixXd start;  ///< A column for each coordinate of the problem.
  Sparse drift;           ///< The mean change in a unit of time.
  /// Second moments times their rates; in ticks, covariances.
  std::vector<Coupling> couplings;
  Sparse errors;  ///< A row for each agent: x_v − x*.

  Eigen::Index size() const { return drift.rows(); }
  /// The rate at which the busiest entry changes.
  double pace() const;

  /// The same system with every entry in a unit that makes it about as large as the constants, so
  /// that tolerances mean the same for all.
  void balance();
  /// For a start whose constants are 0.
  void drop_constants();
};

}  // namespace gossipsim
