#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/arrays/number_array.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Labels that stand apart from their features, one for each row; or the rows' owners.
struct LabelFile {
  static constexpr std::string_view kLabel = "label";

  struct Label {
    std::string text;
    std::size_t line;
  };

  TextFile file;  ///< Only its name.
  std::vector<Label> labels;
  std::string_view noun = kLabel;  ///< What messages call one.

  /// One label a line, perhaps after the row numbers of pandas or R; or all in one line.
  static LabelFile from_text(const TextFile& file, bool has_decimal_commas,
                             std::string_view noun = kLabel);
  /// One row or one column.
  static LabelFile from_array(const std::string& name, const NumberArray& array,
                              std::string_view noun = kLabel);

  /// Drops a header. Throws InputError unless that leaves one label for each row of `features`.
  void fit(std::size_t rows, const std::string& features);
};

}  // namespace gossipsim
