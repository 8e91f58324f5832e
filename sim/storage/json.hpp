#pragma once

#include <filesystem>
#include <string>

#include <nlohmann/json.hpp>

#include "core/support/types.hpp"

namespace gossipsim {

using Json = nlohmann::ordered_json;

/// Indented, with any bytes that are not UTF-8 replaced.
std::string json_text(const Json& json);

/// JSON has null for whatever is not finite.
double number_or(const Json& json, double otherwise = kInfinity);

/// Null if the file is missing or is not a JSON object.
Json read_json(const std::filesystem::path& path);

}  // namespace gossipsim
