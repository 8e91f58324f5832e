#include "core/data/matrix_operations.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

Matrix transpose_dense(const Matrix& a) {
  constexpr Index kRowsAtOnce = 16;  // So that whole cache lines are written.
  std::vector<double> values(a.stored());
  for (Index first = 0; first < a.rows(); first += kRowsAtOnce) {
    for (Index column = 0; column < a.columns(); ++column) {
      for (Index row = first; row < std::min(first + kRowsAtOnce, a.rows()); ++row) {
        values[column * a.rows() + row] = a.dense_row(row)[column];
      }
    }
  }
  return {a.columns(), a.rows(), std::move(values)};
}

}  // namespace

void multiply(const Matrix& a, const Vector& x, Vector& out) {
  out.resize(a.rows());
  for (Index row = 0; row < a.rows(); ++row) out[row] = a.dot(row, x.data());
}

void add_transposed(const Matrix& a, double scale, const Vector& y, Vector& out) {
  for (Index row = 0; row < a.rows(); ++row) {
    if (y[row] != 0) a.add_row(row, scale * y[row], out.data());
  }
}

Vector squared_column_norms(const Matrix& a) {
  Vector squares;
  a.column_squares(Vector::Ones(a.rows()), squares);
  return squares;
}

double squared_row_norm(const Matrix& a, Index row) {
  double squares = 0;
  a.for_each(row, [&](Index /*column*/, double entry) { squares += entry * entry; });
  return squares;
}

Matrix transpose(const Matrix& a) {
  check_memory((a.is_dense() ? 16.0 : 24.0) * static_cast<double>(a.stored()),
               "a copy of the data by columns");
  if (a.is_dense()) return transpose_dense(a);
  SparseRows flipped{std::vector<std::size_t>(a.columns() + 1),
                     std::vector<std::uint32_t>(a.stored()), std::vector<double>(a.stored())};
  for (Index row = 0; row < a.rows(); ++row) {
    a.for_each(row, [&](Index column, double /*value*/) { ++flipped.starts[column + 1]; });
  }
  std::partial_sum(flipped.starts.begin(), flipped.starts.end(), flipped.starts.begin());
  std::vector<std::size_t> next = flipped.starts;
  for (Index row = 0; row < a.rows(); ++row) {
    a.for_each(row, [&](Index column, double value) {
      flipped.columns[next[column]] = row;
      flipped.values[next[column]++] = value;
    });
  }
  return {std::move(flipped), a.rows()};
}

}  // namespace gossipsim
