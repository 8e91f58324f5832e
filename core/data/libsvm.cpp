#include "core/data/libsvm.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/data/labels.hpp"
#include "core/data/matrix.hpp"
#include "core/data/missing_rows.hpp"
#include "core/data/transforms.hpp"
#include "core/support/error.hpp"
#include "core/tables/cells.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

std::string_view without_comment(std::string_view line) { return line.substr(0, line.find('#')); }

bool is_libsvm_row(std::string_view text) {
  // A table's row can end in a date and a time of day.
  const bool delimited = take_word(text).find_first_of(",;|") != std::string_view::npos;
  int pairs = 0;
  for (auto word = take_word(text); !word.empty(); word = take_word(text), ++pairs) {
    const std::size_t colon = word.find(':');
    if (colon == std::string_view::npos) return pairs > 1;
    if (!word.starts_with("qid:") && !parse_integer(word.substr(0, colon))) return false;
    if (kind_of_cell(word.substr(colon + 1)) > CellKind::kNumber) return pairs > 1;
  }
  return pairs > (delimited ? 1 : 0);
}

class LibsvmReader {
 public:
  LibsvmReader(const TextFile& file, const DataOptions& options)
      : file_(file),
        options_(options),
        lines_(file.content),
        labels_(file),
        missing_(file, options.drop_missing) {}

  Dataset read(Remarks& remarks) {
    make_room();
    while (lines_.next()) {
      if (const auto row = without_comment(lines_.text()); !row.empty()) read_row(row);
    }
    missing_.report(labels_.size(), remarks);
    if (highest_ < 0) throw InputError(file_.name + ": no row has a feature; expected index:value");
    if (!options_.skip && labels_.size() > 3 && lone_number_ == std::ssize(labels_) - 1) {
      throw InputError(file_.name +
                       ": the first row may be a count of the others; set `skip` to "
                       "the number of lines above the data, 0 if there are none");
    }
    if (options_.training != nullptr) count_as(options_.training->reading);
    if (!from_zero_) {
      for (std::uint32_t& column : entries_.columns) --column;
    }
    remarks.notes.push_back(fmt::format("{}: read as LIBSVM; feature indices count from {}{}",
                                        file_.name, from_zero_ ? 0 : 1,
                                        has_queries_ ? "; qid fields are not used" : ""));
    Dataset data =
        std::move(labels_).finish(matrix_of(std::move(entries_), features()), options_, remarks);
    data.reading.counts_from_zero = from_zero_;
    data.reading.dropped_rows = missing_.dropped();
    return data;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { file_.fail(lines_.number(), cause); }

  // Test rows may lack the feature 0 that shows where the indices start.
  void count_as(const Dataset::Reading& training) {
    if (from_zero_ && training.counts_from_zero == false) {
      throw InputError(file_.name +
                       ": its feature indices count from 0, and the training rows' from 1; if "
                       "those only lack feature 0, give one of them 0:0");
    }
    from_zero_ = training.counts_from_zero.value_or(from_zero_);
  }

  void make_room() {
    const auto entries = static_cast<std::size_t>(std::ranges::count(file_.content, ':'));
    const auto rows = static_cast<std::size_t>(std::ranges::count(file_.content, '\n'));
    check_room(file_, rows, entries * (sizeof(double) + sizeof(std::uint32_t)));
    entries_.columns.reserve(entries);
    entries_.values.reserve(entries);
  }

  std::size_t features() const {
    const auto needed = static_cast<std::size_t>(highest_ + (from_zero_ ? 1 : 0));
    if (options_.features.value_or(needed) < needed) {
      file_.fail(highest_line_, fmt::format("index {} needs {} features, but `features` is {}",
                                            highest_, needed, options_.features.value_or(0)));
    }
    return options_.features.value_or(needed);
  }

  void read_row(std::string_view text) {
    const std::string_view label = take_word(text);
    const auto number = parse_number(label);
    if (!number && label.find_first_of(":,") != std::string_view::npos)
      fail(fmt::format("a row must start with its one label; found {}", quote(label)));
    if (labels_.size() == 0 && text.empty()) lone_number_ = parse_integer(label).value_or(-1);
    complete_ = true;
    if (!number && is_missing(label)) meet_missing("the label", label);
    row_.clear();
    for (auto word = take_word(text); !word.empty(); word = take_word(text)) read_field(word);
    if (!complete_) return missing_.count_dropped(lines_.number(), labels_.size());
    labels_.add(label, number, lines_.number());
    store_row();
  }

  void store_row() {
    if (!std::is_sorted(row_.begin(), row_.end())) std::sort(row_.begin(), row_.end());
    for (std::size_t k = 0; k < row_.size(); ++k) {
      const auto [index, value] = row_[k];
      if (k > 0 && index == row_[k - 1].first) {
        fail(fmt::format("feature index {} is repeated; keep one value", index));
      }
      if (value == 0) continue;
      entries_.columns.push_back(index);
      entries_.values.push_back(value);
    }
    entries_.starts.push_back(entries_.values.size());
  }

  void meet_missing(std::string_view what, std::string_view text) {
    if (!missing_.drops()) missing_.refuse(lines_.number(), what, text);
    complete_ = false;
  }

  void read_field(std::string_view word) {
    const std::size_t colon = word.find(':');
    if (colon == std::string_view::npos) {
      fail(fmt::format("expected index:value, as in 3:0.5; found {}{}", quote(word),
                       labels_.size() == 0 ? " (`skip` passes over lines above the data)" : ""));
    }
    const std::string_view key = word.substr(0, colon);
    const std::string_view text = word.substr(colon + 1);
    if (key == "qid") {
      if (!parse_integer(text)) fail(fmt::format("{}: qid must be a whole number", quote(word)));
      has_queries_ = true;
      return;
    }
    const auto index = parse_integer(key);
    if (!index || *index < 0 || std::cmp_greater(*index, kMaxFeatures)) {
      fail(fmt::format("{}: the feature index must be a whole number from 0 to the limit of {}",
                       quote(word), kMaxFeatures));
    }
    from_zero_ = from_zero_ || *index == 0;
    if (*index > highest_) {
      highest_ = *index;
      highest_line_ = lines_.number();
    }
    if (const auto value = parse_number(text)) {
      row_.emplace_back(*index, *value);
    } else if (is_missing(text)) {
      meet_missing(fmt::format("the value of feature {}", *index), text);
    } else {
      fail(fmt::format("{}: the value must be a finite number", quote(word)));
    }
  }

  const TextFile& file_;
  const DataOptions& options_;
  LineCursor lines_;
  LabelColumn labels_;
  MissingRows missing_;
  std::vector<std::pair<std::uint32_t, double>> row_;
  SparseRows entries_;
  std::int64_t highest_ = -1;
  std::size_t highest_line_ = 0;
  std::int64_t lone_number_ = -1;  // The first row, if that is all it holds.
  bool complete_ = true;
  bool from_zero_ = false;
  bool has_queries_ = false;
};

}  // namespace

bool looks_like_libsvm(const TextFile& file) {
  constexpr int kSampledRows = 100;
  LineCursor lines(file.content);
  for (int rows = 0; rows < kSampledRows && lines.next();) {
    const std::string_view row = without_comment(lines.text());
    if (is_libsvm_row(row)) return true;
    rows += row.empty() ? 0 : 1;
  }
  return false;
}

Dataset read_libsvm(const TextFile& file, Remarks& remarks, const DataOptions& options) {
  return LibsvmReader(file, options).read(remarks);
}

}  // namespace gossipsim
