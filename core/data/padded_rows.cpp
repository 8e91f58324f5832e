#include "core/data/padded_rows.hpp"

namespace gossipsim {

PaddedRows::PaddedRows(const Matrix& a, std::span<const std::uint32_t> places) {
  for (Index row = 0; row < a.rows(); ++row) {
    a.for_each(row, [&](Index column, double value) {
      columns_.push_back(places[column]);
      values_.push_back(value);
    });
    while (values_.size() % kPacketSize != 0) {
      columns_.push_back(columns_.back());
      values_.push_back(0);
    }
    starts_.push_back(values_.size());
  }
}

}  // namespace gossipsim
