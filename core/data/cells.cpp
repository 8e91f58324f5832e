#include "core/data/cells.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/records.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {

CellKind kind_of_cell(std::string_view text) {
  if (text.empty()) return CellKind::kEmpty;
  if (parse_grouped(text, '.') || parse_grouped(text, ',')) return CellKind::kNumber;
  return is_missing(text) ? CellKind::kMarkedMissing : CellKind::kText;
}

bool is_missing(std::string_view text) {
  constexpr std::array<std::string_view, 8> kMarks{"",    "?",    "na",   "n/a",
                                                   "nan", "null", "#n/a", "<na>"};
  return text.size() <= 4 && std::ranges::count(kMarks, to_lower(text)) > 0;
}

std::optional<double> parse_grouped(std::string_view text, char mark) {
  if (const auto plain = parse_decimal(text, mark)) return plain;
  if (const auto joined = without_digit_spacing(text)) return parse_decimal(*joined, mark);
  const char separator = mark == '.' ? ',' : '.';
  const std::string_view whole = text.substr(0, text.find(mark));
  const std::size_t first = whole.find_first_not_of("+-");
  if (first == std::string_view::npos || whole[first] < '1' || whole[first] > '9')
    return std::nullopt;
  std::string digits(whole.substr(0, first));
  for (std::size_t k = first; k < whole.size(); ++k) {
    const bool between_groups = (whole.size() - k) % 4 == 0;
    if (between_groups ? whole[k] != separator : whole[k] < '0' || whole[k] > '9')
      return std::nullopt;
    if (!between_groups) digits += whole[k];
  }
  return parse_decimal(digits.append(text.substr(whole.size())), mark);
}

void MissingRows::refuse(std::size_t line, std::string_view what, std::string_view text) const {
  file_.fail(line, fmt::format("{} is missing ({}); fill it in, or set `missing: drop` to leave "
                               "such rows out",
                               what, text.empty() ? "empty" : quote(text)));
}

void MissingRows::count_dropped(std::size_t line) {
  if (dropped_++ == 0) first_line_ = line;
}

void MissingRows::report(std::size_t kept, Remarks& remarks) const {
  if (kept == 0) {
    throw InputError(file_.name + (dropped_ > 0 ? ": every row has a missing value, so none is left"
                                                : ": the file has no rows of data"));
  }
  if (dropped_ == 0) return;
  (dropped_ > kept ? remarks.warnings : remarks.notes)
      .push_back(fmt::format("{}: {} of {} rows dropped for missing values, the first on line {}",
                             file_.name, dropped_, dropped_ + kept, first_line_));
}

}  // namespace gossipsim
