#include "core/data/missing_rows.hpp"

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {

void MissingRows::refuse(std::size_t line, std::string_view what, std::string_view text) const {
  file_.fail(line, fmt::format("{} is missing ({}); fill it in, or set `missing: drop` to leave "
                               "such rows out",
                               what, text.empty() ? "empty" : quote(text)));
}

void MissingRows::count_dropped(std::size_t line, std::size_t kept) {
  if (dropped_.empty()) first_line_ = line;
  dropped_.push_back(kept + dropped_.size());
}

void MissingRows::report(std::size_t kept, Remarks& remarks) const {
  const std::size_t dropped = dropped_.size();
  if (kept == 0) {
    throw InputError(file_.name + (dropped > 0 ? ": every row has a missing value, so none is left"
                                               : ": the file has no rows of data"));
  }
  if (dropped == 0) return;
  (dropped > kept ? remarks.warnings : remarks.notes)
      .push_back(fmt::format("{}: {} of {} rows dropped for missing values, the first on line {}",
                             file_.name, dropped, dropped + kept, first_line_));
}

}  // namespace gossipsim
