#include "core/data/libsvm.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "core/data/matrix.hpp"
#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

class LibsvmReader {
 public:
  explicit LibsvmReader(const TextFile& file) : file_(file), lines_(file.content) {}

  Dataset read(Remarks& remarks) {
    while (lines_.next()) {
      const std::string_view row = lines_.text().substr(0, lines_.text().find('#'));
      if (!row.empty()) read_row(row);
    }
    if (labels_.empty()) throw InputError(file_.name + ": the file has no rows of data");
    if (highest_ < 0) throw InputError(file_.name + ": no row has a feature; expected index:value");
    if (from_zero_) {
      remarks.notes.push_back(file_.name + ": feature indices count from 0");
    } else {
      for (std::uint32_t& column : entries_.columns) --column;
    }
    if (has_queries_) remarks.notes.push_back(file_.name + ": qid fields are not used");
    const Index features = highest_ + (from_zero_ ? 1 : 0);
    return {std::make_shared<const Matrix>(std::move(entries_), features), std::move(labels_)};
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { file_.fail(lines_.number(), cause); }

  void read_row(std::string_view text) {
    read_label(take_word(text));
    row_.clear();
    for (auto word = take_word(text); !word.empty(); word = take_word(text)) read_field(word);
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

  void read_label(std::string_view word) {
    const auto label = parse_number(word);
    if (!label) {
      fail(
          fmt::format("a row must start with its label, one finite number; found {}", quote(word)));
    }
    labels_.push_back(*label);
  }

  void read_field(std::string_view word) {
    const std::size_t colon = word.find(':');
    if (colon == std::string_view::npos) {
      fail(fmt::format("expected index:value, as in 3:0.5; found {}", quote(word)));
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
    const auto value = parse_number(text);
    if (!value) fail(fmt::format("{}: the value must be a finite number", quote(word)));
    from_zero_ = from_zero_ || *index == 0;
    highest_ = std::max(highest_, *index);
    row_.emplace_back(*index, *value);
  }

  const TextFile& file_;
  LineCursor lines_;
  std::vector<std::pair<std::uint32_t, double>> row_;
  SparseRows entries_;
  std::vector<double> labels_;
  std::int64_t highest_ = -1;
  bool from_zero_ = false;
  bool has_queries_ = false;
};

}  // namespace

Dataset read_libsvm(const TextFile& file, Remarks& remarks) {
  return LibsvmReader(file).read(remarks);
}

}  // namespace gossipsim
