#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/support/error.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim::fuzz {

/// Hands the bytes to a reader as a file would be. Refusing them is fine; anything else that
/// escapes is a finding.
template <class Reader>
int feed(const std::uint8_t* data, std::size_t size, Reader read) {
  try {
    Remarks remarks;
    read(decode_text("input", std::string(data, data + size), remarks), remarks);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

}  // namespace gossipsim::fuzz
