#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "core/data/cells.hpp"
#include "core/text/records.hpp"

namespace gossipsim {

/// Moves to the next record from line `from` on that is no comment; false at the end.
bool next_row(RecordCursor& records, char delimiter, std::size_t from);

/// The number of cells up to the last that is not empty.
std::size_t extent_of(std::span<const Field> fields);

struct SampledRecord {
  std::size_t line = 0;
  std::vector<CellKind> kinds;
  std::size_t extent = 0;
  std::size_t filled = 0;
  // What it holds in the columns where most rows have numbers:
  std::size_t numbers = 0;
  std::size_t texts = 0;
  bool has_gaps = false;  ///< Missing values, as a row of data would have them.

  bool is_heading() const { return numbers == 0 && (texts > 0 || !has_gaps); }
};

/// The first records of a table, and what is usual among them.
class TableSample {
 public:
  /// Throws InputError if they hold no number.
  TableSample(const TextFile& file, char delimiter);

  std::size_t size() const { return records_.size(); }
  const SampledRecord& operator[](std::size_t k) const { return records_[k]; }
  std::vector<std::string> cells(std::size_t k) const;
  /// Whether its numbers run like column names: 0, 1, 2, or years.
  bool counts_up(std::size_t k) const;
  /// Whether it reads "0,1", as pandas names two columns.
  bool is_zero_and_one(std::size_t k) const;

  /// The usual number of cells, without and with the empty ones at the end.
  std::size_t extent() const { return extent_; }
  std::size_t columns() const { return columns_; }

 private:
  bool stands_above_fractions(std::size_t k) const;
  void find_usual_widths();
  void compare_with_columns();

  const TextFile& file_;
  char delimiter_;
  std::vector<SampledRecord> records_;
  std::size_t extent_ = 0;
  std::size_t columns_ = 0;
};

}  // namespace gossipsim
