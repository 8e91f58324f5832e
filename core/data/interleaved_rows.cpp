#include "core/data/interleaved_rows.hpp"

#include <algorithm>
#include <numeric>

namespace gossipsim {

InterleavedRows::InterleavedRows(const Matrix& a) : rows_(a.rows()) {
  std::vector<std::size_t> lengths(a.rows());
  for (Index row = 0; row < a.rows(); ++row)
    a.for_each(row, [&](Index, double) { ++lengths[row]; });
  std::iota(rows_.begin(), rows_.end(), 0U);
  std::sort(rows_.begin(), rows_.end(),
            [&](std::uint32_t one, std::uint32_t other) { return lengths[one] > lengths[other]; });
  while (rows_.size() % kPacketSize != 0) rows_.push_back(rows_.back());
  for (std::size_t first = 0; first < rows_.size(); first += kPacketSize) {
    const std::size_t start = values_.size();
    ends_.push_back(start + kPacketSize * lengths[rows_[first]]);
    columns_.resize(ends_.back());
    values_.resize(ends_.back());
    for (std::size_t lane = 0; lane < kPacketSize; ++lane) {
      std::size_t at = start + lane;
      a.for_each(rows_[first + lane], [&](Index column, double value) {
        columns_[at] = column;
        values_[at] = value;
        at += kPacketSize;
      });
    }
  }
}

void InterleavedRows::multiply(const double* x, double* out) const {
  const std::uint32_t* rows = rows_.data();
  const std::uint32_t* columns = columns_.data();
  const double* values = values_.data();
  std::size_t at = 0;
  for (const std::size_t end : ends_) {
    Packet sums{};
    for (; at < end; at += kPacketSize) sums += load_packet(values + at) * gather(x, columns + at);
    for (std::size_t lane = 0; lane < kPacketSize; ++lane) out[*rows++] = sums[lane];
  }
}

}  // namespace gossipsim
