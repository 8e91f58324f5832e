#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/data/data_options.hpp"
#include "core/tables/header.hpp"

namespace gossipsim {

/// What a table's columns are for, counted from 0.
struct TableColumns {
  std::size_t rows = 0;
  std::optional<std::size_t> label;   ///< None if the labels have a file of their own.
  std::vector<std::size_t> features;  ///< Of test rows, in the training rows' order.
  std::optional<std::size_t> owner;
  char decimal = '.';
  bool has_row_names = false;  ///< In the first column, which is then left out.
};

/// Looks over all rows. Throws InputError for ragged rows, features of text, options that name no
/// column, and numbers that can be read in two ways.
TableColumns choose_columns(const TableTop& top, const DataOptions& options, Remarks& remarks);

}  // namespace gossipsim
