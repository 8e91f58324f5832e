#include "core/costs/gram.hpp"

#include <algorithm>
#include <iterator>

namespace gossipsim {
namespace {

// Dense data is scaled in slices of this depth, so that it is never copied whole.
constexpr Index kPanelDepth = 64;

}  // namespace

GramBuilder::Square GramBuilder::panel(Index rows, Index columns) {
  if (workspace_.size() < rows * columns) workspace_.resize(rows * columns);
  return {workspace_.data(), rows, columns};
}

void GramBuilder::of_columns(const ScaledMatrix& b, Square out) {
  const Matrix& a = b.matrix;
  const Index order = std::ssize(b.columns);
  out.setZero();
  if (order == 0) return;
  if (a.is_dense()) {
    for (Index first = 0; first < a.rows(); first += kPanelDepth) {
      Square slice = panel(order, std::min(kPanelDepth, a.rows() - first));
      for (Index i = 0; i < slice.cols(); ++i) {
        const auto row = a.dense_row(first + i);
        for (Index k = 0; k < order; ++k) {
          slice(k, i) = b.row_scales[first + i] * row[b.columns[k]] * b.column_scales[b.columns[k]];
        }
      }
      out.selfadjointView<Eigen::Lower>().rankUpdate(slice);
    }
    return;
  }
  places_.assign(a.columns(), -1);
  for (Index k = 0; k < order; ++k) places_[b.columns[k]] = k;
  entries_.reserve(a.columns());
  for (Index row = 0; row < a.rows(); ++row) {
    entries_.clear();
    a.for_each(row, [&](Index j, double value) {
      if (places_[j] < 0) return;
      entries_.emplace_back(places_[j], b.row_scales[row] * value * b.column_scales[j]);
    });
    for (auto left = entries_.begin(); left != entries_.end(); ++left) {
      for (auto right = left; right != entries_.end(); ++right) {
        out(right->first, left->first) += left->second * right->second;
      }
    }
  }
}

void GramBuilder::of_rows(const ScaledMatrix& b, Square out) {
  const Matrix& a = b.matrix;
  out.setZero();
  if (a.rows() == 0) return;
  if (a.is_dense()) {
    for (Index first = 0; first < std::ssize(b.columns); first += kPanelDepth) {
      Square slice = panel(a.rows(), std::min(kPanelDepth, std::ssize(b.columns) - first));
      for (Index i = 0; i < a.rows(); ++i) {
        const auto row = a.dense_row(i);
        for (Index k = 0; k < slice.cols(); ++k) {
          const Index column = b.columns[first + k];
          slice(i, k) = b.row_scales[i] * row[column] * b.column_scales[column];
        }
      }
      out.selfadjointView<Eigen::Lower>().rankUpdate(slice);
    }
    return;
  }
  double* spread = panel(a.columns(), 1).setZero().data();
  for (Index i = 0; i < a.rows(); ++i) {
    a.for_each(i, [&](Index j, double value) {
      spread[j] = b.row_scales[i] * value * b.column_scales[j] * b.column_scales[j];
    });
    for (Index k = i; k < a.rows(); ++k) out(k, i) = b.row_scales[k] * a.dot(k, spread);
    a.for_each(i, [&](Index j, double) { spread[j] = 0; });
  }
}

}  // namespace gossipsim
