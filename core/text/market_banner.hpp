#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "core/text/text_file.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {

/// The first line of a Matrix Market file.
struct MarketBanner {
  std::string text;  ///< In lower case.
  std::size_t line;
};

inline std::optional<MarketBanner> market_banner(const TextFile& file) {
  LineCursor lines(file.content);
  if (!lines.next() || lines.text()[0] != '%') return std::nullopt;
  std::string text = to_lower(lines.text());
  if (text.substr(0, 100).find("matrixmarket") == std::string::npos) return std::nullopt;
  return MarketBanner{std::move(text), lines.number()};
}

}  // namespace gossipsim
