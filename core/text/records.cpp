#include "core/text/records.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// The less likely a character is inside a cell, the earlier it stands.
constexpr std::string_view kDelimiters = "\t;|, ";
constexpr std::size_t kSampledRecords = 100;
constexpr std::size_t kSampledFields = 100'000;

std::optional<char> declared_delimiter(std::string_view content) {
  if (content.size() < 6 || content[5] != '\n' || to_lower(content.substr(0, 4)) != "sep=" ||
      kDelimiters.find(content[4]) == std::string_view::npos) {
    return std::nullopt;
  }
  return content[4];
}

bool ends_field(char c, char delimiter) {
  return c == delimiter || c == '\n' || (c == '\t' && delimiter == kBlankRuns);
}

// Such as "5 2" or "1,": what the wrong delimiter leaves of numbers, or of a quoted cell.
bool is_run_together(const Field& field, char delimiter) {
  const std::size_t cut = field.text.find_first_of(kDelimiters);
  if (field.quoted) return false;
  if (field.text.starts_with('"')) return true;
  if (cut == std::string_view::npos) return false;
  if (delimiter != ',' && without_digit_spacing(field.text)) return false;
  if (!field.text.ends_with(',') && parse_decimal(field.text, ',')) return false;
  const std::string_view rest = trim(field.text.substr(cut + 1));
  return parse_number(field.text.substr(0, cut)) &&
         (rest.empty() || parse_number(rest.substr(0, rest.find_first_of(kDelimiters))));
}

struct DelimiterFit {
  std::size_t divided = 0;  // Records with two cells or more.
  std::size_t clean = 0;    // Those of them in which no numbers run together.
};

DelimiterFit fit_of(RecordCursor records, char delimiter) {
  const auto runs_together = [=](const Field& field) { return is_run_together(field, delimiter); };
  DelimiterFit fit;
  std::size_t fields = 0;
  try {
    for (std::size_t k = 0; k < kSampledRecords && records.next(); ++k) {
      const auto filled = [](const Field& field) { return !field.text.empty(); };
      if (std::ranges::count_if(records.fields(), filled) < 2) continue;
      ++fit.divided;
      fit.clean += std::ranges::none_of(records.fields(), runs_together) ? 1 : 0;
      if ((fields += records.fields().size()) > kSampledFields && fit.divided > 4) break;
    }
  } catch (const InputError&) {
    if (records.fields().size() == kMaxFieldsPerRecord) fit = {fit.divided + 1, fit.clean + 1};
    return fit;  // If this delimiter is chosen, reading meets the fault again and reports it.
  }
  return fit;
}

}  // namespace

RecordCursor::RecordCursor(const TextFile& file, char delimiter, std::string_view comment_marks)
    : file_(&file), delimiter_(delimiter), comment_marks_(comment_marks), rest_(file.content) {
  if (declared_delimiter(rest_)) rest_.remove_prefix(5);
}

bool RecordCursor::next() {
  while (!rest_.empty()) {
    line_ = next_line_;
    fields_.clear();
    skip_padding();
    if (!rest_.empty() && comment_marks_.find(rest_.front()) != std::string_view::npos) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else {
      read_record();
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++next_line_;
    if (std::ranges::any_of(fields_, [](const Field& field) { return !field.text.empty(); }))
      return true;
  }
  return false;
}

void RecordCursor::read_record() {
  const std::size_t before = rest_.size();
  has_doubled_quotes_ = false;
  while (true) {
    if (fields_.size() == kMaxFieldsPerRecord) {
      file_->fail(line_, fmt::format("the row is past the limit of {} cells", kMaxFieldsPerRecord));
    }
    if (!rest_.starts_with('"') || !read_quoted()) read_plain();
    if (delimiter_ == kBlankRuns) skip_padding();
    if (rest_.empty() || rest_.front() == '\n') break;
    if (delimiter_ != kBlankRuns) rest_.remove_prefix(1);
    skip_padding();
  }
  if (has_doubled_quotes_) undouble_quotes(before - rest_.size());
}

// False if the quotes enclose only the start of the field, and so are part of its text.
bool RecordCursor::read_quoted() {
  const std::string_view start = rest_;
  std::size_t close = start.find('"', 1);
  while (close != std::string_view::npos && start.substr(close + 1).starts_with('"')) {
    has_doubled_quotes_ = true;
    close = start.find('"', close + 2);
  }
  if (close != std::string_view::npos) {
    const std::string_view inside = start.substr(1, close - 1);
    const auto breaks = static_cast<std::size_t>(std::ranges::count(inside, '\n'));
    rest_.remove_prefix(close + 1);
    if (delimiter_ != kBlankRuns) skip_padding();
    if (rest_.empty() || ends_field(rest_.front(), delimiter_)) {
      fields_.push_back({trim(inside), true});
      next_line_ += breaks;
      return true;
    }
    rest_ = start;
    if (breaks == 0) return false;
  }
  file_->fail(next_line_, "a quote opens here and is not closed; close it or remove it");
}

void RecordCursor::read_plain() {
  std::size_t length = 0;
  while (length < rest_.size() && !ends_field(rest_[length], delimiter_)) ++length;
  fields_.push_back({trim(rest_.substr(0, length)), false});
  rest_.remove_prefix(length);
}

void RecordCursor::skip_padding() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && delimiter_ != '\t'))
    rest_.remove_prefix(1);
}

void RecordCursor::undouble_quotes(std::size_t record_size) {
  undoubled_.clear();
  undoubled_.reserve(record_size);  // So that the views below stay valid.
  for (Field& field : fields_) {
    if (!field.quoted) continue;
    const std::size_t start = undoubled_.size();
    for (std::size_t k = 0; k < field.text.size(); k += field.text[k] == '"' ? 2 : 1)
      undoubled_ += field.text[k];
    field.text = std::string_view(undoubled_).substr(start);
  }
}

char detect_delimiter(const TextFile& file, std::string_view comment_marks) {
  if (const auto declared = declared_delimiter(file.content)) return *declared;
  std::array<DelimiterFit, kDelimiters.size()> fits;
  std::size_t most = 0;
  for (std::size_t k = 0; k < fits.size(); ++k) {
    fits[k] = fit_of(RecordCursor(file, kDelimiters[k], comment_marks), kDelimiters[k]);
    most = std::max(most, fits[k].divided);
  }
  for (const auto count : {&DelimiterFit::clean, &DelimiterFit::divided}) {
    for (std::size_t k = 0; k < fits.size(); ++k) {
      if (2 * (fits[k].*count) > most) return kDelimiters[k];
    }
  }
  return kBlankRuns;
}

std::string_view delimiter_name(char delimiter) {
  constexpr std::array<std::string_view, kDelimiters.size()> kNames{"tabs", "semicolons", "pipes",
                                                                    "commas", "blanks"};
  return kNames.at(kDelimiters.find(delimiter));
}

std::optional<double> parse_decimal(std::string_view text, char mark) {
  if (mark == '.') return parse_number(text);
  std::array<char, 64> pointed{};
  if (text.size() > pointed.size() || text.find('.') != std::string_view::npos) return std::nullopt;
  std::ranges::replace_copy(text, pointed.begin(), mark, '.');
  return parse_number({pointed.data(), text.size()});
}

}  // namespace gossipsim
