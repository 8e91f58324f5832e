#pragma once

#include <cstddef>
#include <vector>

#include "core/costs/gram.hpp"

namespace gossipsim {

/// K = A_F A_Fᵀ for a set F of columns that changes little from one use to the next, and a factor
/// of I + √W K √W/ridge.
class RowKernel {
 public:
  /// The matrix must outlive it. F starts empty.
  explicit RowKernel(const Matrix& a);

  /// Makes F the columns where `marks` is 1, not 0. Returns whether it read all the rows for that.
  bool follow(const Vector& marks);
  /// Has the next follow() start afresh, free of the rounding of earlier changes.
  void forget() { changes_ = kWorn; }

  /// out += scale · K v.
  void add_product(double scale, const Vector& v, Vector& out) const;

  /// Whether the factor is of the present F and this ridge, whatever its W.
  bool is_factored_for(double ridge) const { return ridge == ridge_; }
  /// It may fail by rounding, which is_factored_for() then tells.
  void factor(const Vector& curvatures, double ridge);
  /// Replaces r by (I + K W/ridge)⁻¹ r.
  void solve(Vector& r);

 private:
  // So many columns added or removed leave enough rounding in K to build it anew.
  static constexpr std::size_t kWorn = 1 << 16;
  static constexpr double kNoFactor = -1;

  void rebuild();
  GramBuilder::Square square(Eigen::MatrixXd& storage) const {
    return {storage.data(), a_.rows(), a_.rows()};
  }

  const Matrix& a_;
  Vector marks_;
  std::vector<Index> listed_;
  std::size_t changes_ = 0;
  Eigen::MatrixXd kernel_;
  Eigen::MatrixXd factor_;
  double ridge_ = kNoFactor;
  Vector scales_;  // √W
  Vector column_;
  GramBuilder gram_;
};

}  // namespace gossipsim
