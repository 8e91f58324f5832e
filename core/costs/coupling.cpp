#include "core/costs/coupling.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

#include "core/support/types.hpp"

namespace gossipsim {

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
  SparseRows identity{std::vector<std::size_t>(dimension + 1),
                      std::vector<std::uint32_t>(dimension), std::vector<double>(dimension, 1)};
  std::iota(identity.starts.begin(), identity.starts.end(), 0);
  std::iota(identity.columns.begin(), identity.columns.end(), 0);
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
          4.0 * static_cast<double>(shape.size())};
}

}  // namespace gossipsim
