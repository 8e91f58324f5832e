#include "core/data/table_sample.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kSampledTableRows = 200;

// "#N/A,1", "#,x" and "#7,1" are rows, so a mark alone does not make a comment.
bool is_comment(std::span<const Field> fields, char delimiter) {
  const std::string_view text = fields[0].text;
  if (fields[0].quoted || !(text.starts_with('#') || text.starts_with('%')) || is_missing(text))
    return false;
  return delimiter == kBlankRuns || fields.size() == 1 || text.substr(1).starts_with(' ');
}

bool holds_a_number(const SampledRecord& record) {
  return std::ranges::count(record.kinds, CellKind::kNumber) > 0;
}

}  // namespace

bool next_row(RecordCursor& records, char delimiter, std::size_t from) {
  while (records.next()) {
    if (records.line() >= from && !is_comment(records.fields(), delimiter)) return true;
  }
  return false;
}

std::size_t extent_of(std::span<const Field> fields) {
  std::size_t extent = fields.size();
  while (extent > 0 && fields[extent - 1].text.empty()) --extent;
  return extent;
}

TableSample::TableSample(const TextFile& file, char delimiter)
    : file_(file), delimiter_(delimiter) {
  RecordCursor cursor(file, delimiter);
  while (size() < kSampledTableRows && next_row(cursor, delimiter, 0)) {
    SampledRecord& record = records_.emplace_back();
    record.line = cursor.line();
    record.extent = extent_of(cursor.fields());
    for (const Field& field : cursor.fields()) {
      record.kinds.push_back(kind_of_cell(field.text));
      record.filled += field.text.empty() ? 0 : 1;
    }
  }
  if (std::ranges::none_of(records_, holds_a_number)) {
    throw InputError(file.name +
                     ": the file has no rows of data; expected a table of numbers, or "
                     "LIBSVM rows such as \"1 3:0.5\"");
  }
  find_usual_widths();
  compare_with_columns();
}

std::vector<std::string> TableSample::cells(std::size_t k) const {
  RecordCursor cursor(file_, delimiter_);
  next_row(cursor, delimiter_, records_[k].line);
  std::vector<std::string> texts;
  for (const Field& field : cursor.fields()) texts.emplace_back(field.text);
  return texts;
}

bool TableSample::is_zero_and_one(std::size_t k) const {
  if (extent_ != 2 || records_[k].extent != 2) return false;
  const std::vector<std::string> texts = cells(k);
  return texts[0] == "0" && texts[1] == "1";
}

bool TableSample::counts_up(std::size_t k) const {
  if (is_zero_and_one(k)) return stands_above_fractions(k);
  std::vector<double> run;
  for (const std::string& cell : cells(k)) {
    if (const auto number = parse_integer(cell)) {
      run.push_back(static_cast<double>(*number));
    } else if (kind_of_cell(cell) == CellKind::kNumber) {
      return false;
    }
  }
  if (run.size() < 3 || run[1] <= run[0]) return false;
  for (std::size_t j = 2; j < run.size(); ++j) {
    if (run[j] - run[j - 1] != run[1] - run[0]) return false;
  }
  return run.size() > 3 || run[0] == 0 || run[0] >= 1000;
}

bool TableSample::stands_above_fractions(std::size_t k) const {
  constexpr std::size_t kRows = 5;
  for (std::size_t below = k + 1; below <= k + kRows; ++below) {
    if (below >= size() || parse_integer(cells(below)[0])) return false;
  }
  return true;
}

void TableSample::find_usual_widths() {
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> counts;
  for (const SampledRecord& record : records_) {
    if (holds_a_number(record)) ++counts[{record.extent, record.kinds.size()}];
  }
  std::size_t most = 0;
  for (const auto& [widths, count] : counts) {
    if (count < most) continue;
    most = count;
    extent_ = widths.first;
    columns_ = widths.second;
  }
}

void TableSample::compare_with_columns() {
  std::vector<int> lead(extent_);  // Of numbers over texts.
  for (const SampledRecord& record : records_) {
    if (record.extent != extent_ || !holds_a_number(record)) continue;
    for (std::size_t j = 0; j < extent_; ++j) {
      lead[j] += record.kinds[j] == CellKind::kNumber ? 1 : 0;
      lead[j] -= record.kinds[j] == CellKind::kText ? 1 : 0;
    }
  }
  for (SampledRecord& record : records_) {
    for (std::size_t j = 0; j < std::min(extent_, record.kinds.size()); ++j) {
      if (lead[j] < 0) continue;
      const CellKind kind = record.kinds[j];
      record.numbers += kind == CellKind::kNumber ? 1 : 0;
      record.texts += kind == CellKind::kText ? 1 : 0;
      record.has_gaps = record.has_gaps || kind == CellKind::kMarkedMissing ||
                        (kind == CellKind::kEmpty && record.extent == extent_);
    }
  }
}

}  // namespace gossipsim
