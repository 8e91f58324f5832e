#include "core/data/array_data.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/arrays/array_file.hpp"
#include "core/data/labels.hpp"
#include "core/data/matrix.hpp"
#include "core/data/missing_rows.hpp"
#include "core/data/transforms.hpp"
#include "core/support/error.hpp"

namespace gossipsim {
namespace {

constexpr std::uint32_t kNoFeature = ~std::uint32_t{0};

LabelFile labels_in_column(const std::string& name, const NumberArray& array, std::size_t column) {
  NumberArray labels{.rows = array.rows, .columns = 1};
  for (const NumberArray::Entry& entry : array.entries) {
    if (entry.column == column) labels.add(entry.row, 0, entry.value);
  }
  return LabelFile::from_array(name, labels);
}

class ArrayReader {
 public:
  ArrayReader(const UnpackedFile& file, const DataOptions& options)
      : file_{file.name}, options_(options), array_(read_array(file, {options.array})) {
    if (array_.columns > kMaxFeatures)
      fail(fmt::format("the array is past the limit of {} features", kMaxFeatures));
    features_.resize(array_.columns);
    for (const ColumnChoice& column : options.ignore)
      features_[find(column, "ignore")] = kNoFeature;
    if (options.owner) {
      const std::size_t column = find(*options.owner, "column");
      if (options.label && options.label->number == column + 1)
        fail(fmt::format("column {} is both the `label` and the owners' `column`", column + 1));
      features_[column] = kNoFeature;
      owners_ = labels_in_column(file.name, array_, column);
    }
    take_labels(file);
    for (std::uint32_t& feature : features_) feature = feature == kNoFeature ? feature : count_++;
    if (count_ == 0) fail("no column is left for features beside the label; see `labels`");
    if (options.features.value_or(count_) != count_)
      fail(fmt::format("`features` does not fit the array, which has {}; remove the key", count_));
  }

  Dataset read(Remarks& remarks) {
    remarks.notes.push_back(
        fmt::format("{}: read as {}; {}", file_.name, array_.description, label_source_));
    LabelColumn column(labels_.file);
    MissingRows missing(file_, options_.drop_missing);
    SparseRows kept;
    std::vector<std::string> owner_ids;
    auto entry = array_.entries.begin();
    for (std::size_t row = 0; row < array_.rows; ++row) {
      bool is_whole = !owners_ || !missing.drops() || owners_->labels[row].text != "NaN";
      for (; entry != array_.entries.end() && entry->row == row; ++entry) {
        if (features_[entry->column] == kNoFeature) continue;
        if (std::isinf(entry->value)) file_.fail(row + 1, "this row holds an infinite value");
        if (std::isnan(entry->value) && !missing.drops())
          missing.refuse(row + 1, fmt::format("the value in column {}", entry->column + 1), "NaN");
        is_whole = is_whole && !std::isnan(entry->value);
        kept.columns.push_back(features_[entry->column]);
        kept.values.push_back(entry->value);
      }
      if (is_whole && column.add_unless_missing(labels_.labels[row], missing.drops())) {
        kept.starts.push_back(kept.values.size());
        if (owners_) owner_ids.push_back(owners_->labels[row].text);
      } else {
        kept.columns.resize(kept.starts.back());
        kept.values.resize(kept.starts.back());
        missing.count_dropped(row + 1, column.size());
      }
    }
    missing.report(column.size(), remarks);
    Dataset data = std::move(column).finish(matrix_of(std::move(kept), count_), options_, remarks);
    data.reading.dropped_rows = missing.dropped();
    data.reading.owner_ids = std::move(owner_ids);
    return data;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(file_.name + ": " + cause);
  }

  std::size_t find(const ColumnChoice& column, const char* key) const {
    return ColumnNames{{}, array_.columns}.find(column, key, file_);
  }

  void take_labels(const UnpackedFile& file) {
    if (options_.labels) {
      labels_ = *options_.labels;
      label_source_ = "the labels are in " + labels_.file.name;
    } else if (options_.label && options_.label->number == 0) {
      const NumberArray named = read_array(file, {options_.label->name, "label", true});
      labels_ = LabelFile::from_array(file.name, named);
      label_source_ = "the labels are " + named.description;
    } else {
      std::size_t column = options_.label ? find(*options_.label, "label") : array_.columns - 1;
      while (!options_.label && column > 0 && features_[column] == kNoFeature) --column;
      if (std::exchange(features_[column], kNoFeature) == kNoFeature)
        fail(fmt::format("column {} is both the `label` and in `ignore`", column + 1));
      if (options_.array && !options_.label)
        fail("set `label` to the array of labels, or to the number of their column");
      labels_ = labels_in_column(file.name, array_, column);
      label_source_ = fmt::format("the label is column {}", column + 1);
    }
    labels_.fit(array_.rows, array_.description);
  }

  TextFile file_;  // For messages, in which a row stands for a line.
  const DataOptions& options_;
  NumberArray array_;
  std::vector<std::uint32_t> features_;  // What each column becomes.
  std::uint32_t count_ = 0;
  LabelFile labels_;
  std::optional<LabelFile> owners_;
  std::string label_source_;
};

}  // namespace

Dataset read_array_data(const UnpackedFile& file, const DataOptions& options, Remarks& remarks) {
  return ArrayReader(file, options).read(remarks);
}

}  // namespace gossipsim
