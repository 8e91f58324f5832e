#pragma once

#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

namespace gossipsim {

/// The items as `{}` writes them. It compiles in far less time than fmt::join.
std::string joined_text(const auto& items, std::string_view separator) {
  std::string text;
  std::string_view before;
  for (const auto& item : items)
    text += fmt::format("{}{}", std::exchange(before, separator), item);
  return text;
}

}  // namespace gossipsim
