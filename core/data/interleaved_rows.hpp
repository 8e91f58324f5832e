#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/data/matrix.hpp"
#include "core/support/packet.hpp"

namespace gossipsim {

/// A copy of a sparse matrix for products, which takes a packet of rows of like length at a time:
/// the sliced ELLPACK form. Each row is summed as Matrix::dot sums it.
class InterleavedRows {
 public:
  explicit InterleavedRows(const Matrix& a);

  /// out = A x.
  void multiply(const double* x, double* out) const;

 private:
  // Slice k has the entries before ends_[k], of kPacketSize rows. Zeros fill it up.
  std::vector<std::size_t> ends_;
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> columns_;
  std::vector<double> values_;
};

}  // namespace gossipsim
