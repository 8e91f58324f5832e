#include "sim/storage/json.hpp"

#include <fstream>

namespace gossipsim {

std::string json_text(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

double number_or(const Json& json, double otherwise) {
  return json.is_null() ? otherwise : json.get<double>();
}

Json read_json(const std::filesystem::path& path) {
  if (!std::filesystem::is_regular_file(path)) return {};
  Json json = Json::parse(std::ifstream(path), nullptr, false);
  return json.is_object() ? json : Json();
}

}  // namespace gossipsim
