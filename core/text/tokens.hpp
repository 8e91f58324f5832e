#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gossipsim {

std::string_view trim(std::string_view text);

/// Removes the first blank-separated word from `text` and returns it; empty at the end.
std::string_view take_word(std::string_view& text);

std::string to_lower(std::string_view text);

bool is_utf8(std::string_view text);

/// A finite decimal number that fills the whole text, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// Decimal digits with an optional sign.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// With control characters as escapes, so that a terminal shows them and does not obey them. If the
/// text is not UTF-8, so are its bytes beyond ASCII.
std::string printable(std::string_view text);

/// The user's text in quotes for a message, shortened and printable.
std::string quote(std::string_view text);

}  // namespace gossipsim
