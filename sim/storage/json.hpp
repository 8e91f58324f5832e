#pragma once

#include <filesystem>
#include <string>

#include <nlohmann/json.hpp>

#include "core/support/types.hpp"

namespace gossipsim {

using Json = nlohmann::ordered_json;

/// Indented, with any bytes that are not UTF-8 replaced.
std::string json_text(const Json& json);

/// The same on one line, without spaces.
inline std::string compact_json(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// JSON has null for whatever is not finite.
double number_or(const Json& json, double otherwise = kInfinity);

/// Null if the file is missing or is not a JSON object.
Json read_json(const std::filesystem::path& path);

}  // namespace gossipsim
