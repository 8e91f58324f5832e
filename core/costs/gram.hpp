#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/data/matrix.hpp"

namespace gossipsim {

/// The floor of a row's curvature where its root scales the row, so that the scale can be undone.
inline constexpr double kLeastRowCurvature = 1e-30;

/// B = diag(row_scales) A diag(column_scales), restricted to `columns`. The scales of all other
/// columns must be 0.
struct ScaledMatrix {
  const Matrix& matrix;
  const Vector& row_scales;
  const Vector& column_scales;
  std::span<const Index> columns;  ///< In rising order.
};

/// Forms BᵀB or BBᵀ, in workspace that it keeps. Only the lower triangle is written.
class GramBuilder {
 public:
  using Square = Eigen::Map<Eigen::MatrixXd>;

  void of_columns(const ScaledMatrix& b, Square out);
  void of_rows(const ScaledMatrix& b, Square out);

 private:
  Square panel(Index rows, Index columns);

  Vector workspace_;
  std::vector<Index> places_;
  std::vector<std::pair<Index, double>> entries_;
};

}  // namespace gossipsim
