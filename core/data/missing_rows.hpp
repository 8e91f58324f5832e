#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// Refuses rows with a missing value, or counts them as they are dropped.
class MissingRows {
 public:
  MissingRows(const TextFile& file, bool drop) : file_(file), drop_(drop) {}

  bool drops() const { return drop_; }
  [[noreturn]] void refuse(std::size_t line, std::string_view what, std::string_view text) const;
  /// After so many rows that were `kept`.
  void count_dropped(std::size_t line, std::size_t kept);
  const std::vector<std::size_t>& dropped() const { return dropped_; }
  /// Tells of the dropped rows. Throws InputError if none was kept.
  void report(std::size_t kept, Remarks& remarks) const;

 private:
  const TextFile& file_;
  bool drop_;
  std::vector<std::size_t> dropped_;
  std::size_t first_line_ = 0;
};

}  // namespace gossipsim
