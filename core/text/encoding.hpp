#pragma once

#include <string>

namespace gossipsim {

enum class Encoding { kUtf8, kUtf16, kUtf32, kWindows1252 };

/// Turns `bytes` into UTF-8 without a byte-order mark, and says what they were. Bytes that are not
/// Unicode are taken for Windows-1252. Throws InputError, without a place, if they are not text.
Encoding decode_in_place(std::string& bytes);

}  // namespace gossipsim
