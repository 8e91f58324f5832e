#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/data/matrix.hpp"
#include "core/support/packet.hpp"

namespace gossipsim {

/// A copy of a sparse matrix for rows that are drawn at random. Zeros fill each up to whole
/// packets, so the end of a row is seldom mispredicted.
class PaddedRows {
 public:
  /// Column j becomes places[j].
  PaddedRows(const Matrix& a, std::span<const std::uint32_t> places);

  /// The start of a row; the processor follows a long one by itself.
  void prefetch(std::size_t row) const {
    const std::size_t at = starts_[row];
    __builtin_prefetch(columns_.data() + at);
    __builtin_prefetch(values_.data() + at);
    __builtin_prefetch(values_.data() + std::min(at + 8, values_.size()));
  }

  double dot(std::size_t row, const double* x) const {
    Packet sums{};
    for (std::size_t at = starts_[row]; at < starts_[row + 1]; at += kPacketSize)
      sums += load_packet(&values_[at]) * gather(x, &columns_[at]);
    double sum = sums[0];
    for (std::size_t lane = 1; lane < kPacketSize; ++lane) sum += sums[lane];
    return sum;
  }

  /// out += scale · row.
  void add_row(std::size_t row, double scale, double* __restrict out) const {
    for (std::size_t at = starts_[row]; at < starts_[row + 1]; at += kPacketSize) {
      const std::uint32_t* columns = &columns_[at];
      const Packet sums = gather(out, columns) + scale * load_packet(&values_[at]);
      // The filling repeats the row's last column, which must be written after it.
      for (std::size_t lane = kPacketSize; lane-- > 0;) out[columns[lane]] = sums[lane];
    }
  }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> columns_;
  std::vector<double> values_;
};

}  // namespace gossipsim
