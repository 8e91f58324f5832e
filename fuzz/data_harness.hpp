#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "core/data/data_reader.hpp"
#include "core/data/matrix.hpp"
#include "fuzz/harness.hpp"

namespace gossipsim::fuzz {

/// Reads a data set with `options`, and with those for every format that the length picks.
inline Dataset read_and_check(const TextFile& file, DataOptions options, Remarks& remarks) {
  const std::size_t length = file.content.size();
  options.drop_missing = length % 2 == 1;
  options.two_classes = length % 3 == 1;
  options.many_classes = length % 6 == 2;
  if (length % 17 == 0) options.positive = "1";
  if (length % 19 == 0) options.skip = 1;
  Dataset data = read_data(file, options, remarks);
  require(std::cmp_equal(data.rows(), data.matrix->rows()), "each row has a label");
  const auto is_valid = [&](double label) {
    if (options.many_classes) return label >= 0 && label < static_cast<double>(data.outputs);
    return options.two_classes ? std::abs(label) == 1 : std::isfinite(label);
  };
  require(std::all_of(data.labels.begin(), data.labels.end(), is_valid), "labels fit the problem");
  options.training = &data;
  require(read_data(file, options, remarks).labels == data.labels, "test rows are read alike");
  return data;
}

}  // namespace gossipsim::fuzz
