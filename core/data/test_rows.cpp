#include "core/data/test_rows.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/data/matrix.hpp"
#include "core/data/transforms.hpp"
#include "core/support/error.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {

Dataset part_of(const Dataset& data, std::span<const std::uint32_t> rows, std::size_t features) {
  Dataset part = data;
  part.labels.clear();
  for (const std::uint32_t row : rows) part.labels.push_back(data.labels[row]);
  part.owners.clear();
  for (const std::uint32_t row : rows) {
    if (!data.owners.empty()) part.owners.push_back(data.owners[row]);
  }
  if (data.matrix->is_dense() && features == data.features()) {
    part.matrix = std::make_shared<const Matrix>(data.matrix->select(rows).matrix);
    return part;
  }
  SparseRows entries;
  for (const std::uint32_t row : rows) {
    data.matrix->for_each(row, [&](Index column, double value) {
      if (value == 0 || std::cmp_greater_equal(column, features)) return;
      entries.columns.push_back(column);
      entries.values.push_back(value);
    });
    entries.starts.push_back(entries.values.size());
  }
  part.matrix = matrix_of(std::move(entries), features);
  return part;
}

Dataset hold_out(Dataset& data, double share, Rng& rng) {
  const auto count = static_cast<std::size_t>(std::round(share * static_cast<double>(data.rows())));
  if (count == 0 || count == data.rows()) {
    throw InputError(fmt::format("{} of {} rows leaves none to {}", share, data.rows(),
                                 count == 0 ? "test on" : "learn from"));
  }
  std::vector<std::uint32_t> order = plain_order<std::uint32_t>(data.rows());
  rng.shuffle(order);
  const std::span<std::uint32_t> held = std::span(order).first(count);
  const std::span<std::uint32_t> kept = std::span(order).subspan(count);
  std::sort(held.begin(), held.end());
  std::sort(kept.begin(), kept.end());
  Dataset test = part_of(data, held, data.features());
  data = part_of(data, kept, data.features());
  return test;
}

void match_features(Dataset& test, const Dataset& training, const std::string& file,
                    Remarks& remarks) {
  const bool is_libsvm = test.reading.counts_from_zero.has_value();
  const bool may_differ = test.features() < training.features()
                              ? is_libsvm
                              : is_libsvm && training.reading.counts_from_zero.has_value();
  if (test.features() != training.features() && !may_differ) {
    throw InputError(fmt::format(
        "{}: it has {} features, but the training rows have {}{}", file, test.features(),
        training.features(),
        test.features() + 1 == training.features() ? "; it may lack the column of labels" : ""));
  }
  if (test.features() > training.features()) {
    remarks.notes.push_back(
        fmt::format("{}: no training row has a feature past the first {}, so "
                    "those are left out",
                    file, training.features()));
  }
  if (test.features() != training.features())
    test = part_of(test, plain_order<std::uint32_t>(test.rows()), training.features());
}

}  // namespace gossipsim
