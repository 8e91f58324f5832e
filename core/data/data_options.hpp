#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/data/label_file.hpp"
#include "core/tables/columns.hpp"

namespace gossipsim {

/// What the user says about a data file. Whatever is left open is detected.
struct DataOptions {
  enum class Format { kAuto, kLibsvm, kCsv, kTsv, kWhitespace };

  Format format = Format::kAuto;
  std::optional<std::size_t> skip;  ///< Lines at the top that are not read.
  std::optional<bool> header;
  std::optional<char> decimal;  ///< Once given, the other mark may group thousands.
  std::optional<ColumnChoice> label;
  std::optional<LabelFile> labels;  ///< With these, every column is a feature.
  std::optional<std::string> array;
  std::vector<ColumnChoice> ignore;
  std::optional<ColumnChoice> owner;  ///< The column that says who holds each row.
  std::optional<std::string> positive;
  std::optional<std::size_t> features;
  bool drop_missing = false;
  bool two_classes = false;   ///< The problem needs labels of −1 and +1.
  bool many_classes = false;  ///< It needs classes that are numbered from 0.
  bool any_labels = false;    ///< More than two texts become such classes.
  /// For a file of test rows, which then gets the same classes and features.
  const Dataset* training = nullptr;
  bool has_own_label = false;        ///< Such a file's `label` is not the training rows'.
  std::vector<std::string> columns;  ///< A table's names. "_" leaves a column out.
};

}  // namespace gossipsim
