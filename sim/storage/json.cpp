#include "sim/storage/json.hpp"

namespace gossipsim {

std::string json_text(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string compact_json(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json parse_json(std::string_view text, const Json::parser_callback_t& check, bool may_throw) {
  return Json::parse(text, check, may_throw);
}

double number_or(const Json& json, double otherwise) {
  return json.is_null() ? otherwise : json.get<double>();
}

}  // namespace gossipsim
