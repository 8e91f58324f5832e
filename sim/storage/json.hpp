#pragma once
// The library's parser and writer are slow to compile, so other folders reach them only here.

#include <filesystem>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "core/support/types.hpp"
#include "core/text/file_bytes.hpp"

namespace gossipsim {

using Json = nlohmann::ordered_json;

/// Indented, with any bytes that are not UTF-8 replaced.
std::string json_text(const Json& json);

/// The same on one line, without spaces.
std::string compact_json(const Json& json);

/// As Json::parse.
Json parse_json(std::string_view text, const Json::parser_callback_t& check = {},
                bool may_throw = true);

/// JSON has null for whatever is not finite.
double number_or(const Json& json, double otherwise = kInfinity);

/// Null if the file is missing or is not a JSON object.
inline Json read_json(const std::filesystem::path& path) {
  const Json json = is_regular_file(path) ? parse_json(read_bytes(path), {}, false) : Json();
  return json.is_object() ? json : Json();
}

}  // namespace gossipsim
