#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/text_file.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim::fuzz {

/// Makes a finding of a broken promise.
inline void require(bool holds, const char* promise) {
  if (holds) return;
  fmt::print(stderr, "broken: {}\n", promise);
  std::abort();
}

/// Hands the bytes to a reader as a file would be. Refusing them with a message is fine; anything
/// else that escapes is a finding.
template <class Reader>
int feed(const std::uint8_t* data, std::size_t size, Reader read) {
  try {
    Remarks remarks;
    read(decode_text("input", std::string(data, data + size), remarks), remarks);
  } catch (const InputError& error) {
    require(is_utf8(error.what()), "a message is UTF-8");
  }
  return 0;
}

/// True, false or nothing. The length picks it, so that every input is still a plain file.
inline std::optional<bool> header_option(const TextFile& file) {
  const std::size_t rest = file.content.size() % 5;
  return rest < 2 ? std::optional(rest == 1) : std::nullopt;
}

}  // namespace gossipsim::fuzz
