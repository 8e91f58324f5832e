#include "core/costs/coupling.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

#include "core/data/matrix_operations.hpp"
#include "core/support/stable_order.hpp"
#include "core/support/types.hpp"

namespace gossipsim {
namespace {

// Axis by axis, so that no index is loaded as it is for the sparse rows.
template <class Visit>
void for_each_difference(const std::vector<std::size_t>& grid, Index cells, Visit visit) {
  const Index axes = std::ssize(grid);
  Index block = cells;
  for (Index axis = 0; axis < axes; ++axis) {
    const Index stride = block / static_cast<Index>(grid[axis]);
    for (Index first = 0; first < cells; first += block) {
      for (Index cell = first; cell < first + block - stride; ++cell)
        visit(cell * axes + axis, cell, cell + stride);
    }
    block = stride;
  }
}

}  // namespace

void Coupling::dual_prox(double sigma, Vector& point) const {
  const Vector given = point;
  for (Index j = 0; j < point.size(); ++j) point[j] = dual_prox(j, sigma, given);
}

double GroupNorm::norm_at(const Vector& y, Index first) const {
  double squares = 0;
  for (Index j = first; j < first + size_; ++j) squares += y[j] * y[j];
  return std::sqrt(squares);
}

// h* is the indicator of balls of radius `weight`, so its prox projects onto them.
double GroupNorm::shrinkage(const Vector& y, Index first) const {
  const double norm = norm_at(y, first);
  return norm > weight_ ? weight_ / norm : 1;
}

double GroupNorm::dual_prox(Index j, double /*sigma*/, const Vector& point) const {
  return shrinkage(point, j - j % size_) * point[j];
}

void GroupNorm::dual_prox(double /*sigma*/, Vector& point) const {
  for (Index first = 0; first < point.size(); first += size_) {
    const double factor = shrinkage(point, first);
    for (Index j = first; j < first + size_; ++j) point[j] *= factor;
  }
}

double GroupNorm::value(const Vector& y) const {
  double sum = 0;
  for (Index first = 0; first < y.size(); first += size_) sum += norm_at(y, first);
  return weight_ * sum;
}

double GroupNorm::feasible_share(const Vector& y) const {
  double share = 1;
  for (Index first = 0; first < y.size(); first += size_)
    share = std::min(share, shrinkage(y, first));
  return share;
}

double ZeroConstraint::value(const Vector& y) const { return y.isZero(0) ? 0 : kInfinity; }

CoupledTerm CoupledTerm::none(Index dimension) {
  return {std::make_shared<GroupNorm>(0, 1), std::make_shared<Matrix>(SparseRows{}, dimension)};
}

CoupledTerm CoupledTerm::l1_norm(double weight, Index dimension) {
  SparseRows identity{plain_order<std::size_t>(dimension + 1),
                      plain_order<std::uint32_t>(dimension), std::vector<double>(dimension, 1)};
  return {std::make_shared<GroupNorm>(weight, 1),
          std::make_shared<Matrix>(std::move(identity), dimension), 1};
}

CoupledTerm CoupledTerm::total_variation(double weight, std::span<const std::size_t> shape) {
  const std::size_t cells =
      std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
  SparseRows differences;
  for (std::uint32_t cell = 0; cell < cells; ++cell) {
    std::size_t stride = cells;
    for (const std::size_t side : shape) {
      stride /= side;
      if (cell / stride % side + 1 < side) {
        differences.columns.insert(differences.columns.end(),
                                   {cell, static_cast<std::uint32_t>(cell + stride)});
        differences.values.insert(differences.values.end(), {-1, 1});
      }
      differences.starts.push_back(differences.values.size());
    }
  }
  return {std::make_shared<GroupNorm>(weight, std::ssize(shape)),
          std::make_shared<Matrix>(std::move(differences), cells),
          4.0 * static_cast<double>(shape.size()),
          {shape.begin(), shape.end()}};
}

void CoupledTerm::apply(const Vector& x, Vector& out) const {
  if (grid.empty()) return multiply(*matrix, x, out);
  out.setZero(matrix->rows());
  for_each_difference(grid, x.size(),
                      [&](Index row, Index cell, Index next) { out[row] = x[next] - x[cell]; });
}

void CoupledTerm::add_adjoint(double scale, const Vector& y, Vector& out) const {
  if (grid.empty()) return add_transposed(*matrix, scale, y, out);
  // In two sweeps each cell gets its terms in the order of the matrix's rows, and rounds alike.
  for_each_difference(grid, out.size(), [&, scale](Index row, Index /*cell*/, Index next) {
    out[next] += scale * y[row];
  });
  for_each_difference(grid, out.size(), [&, scale](Index row, Index cell, Index /*next*/) {
    out[cell] -= scale * y[row];
  });
}

}  // namespace gossipsim
