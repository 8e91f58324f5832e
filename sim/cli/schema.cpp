#include "sim/cli/schema.hpp"

#include <vector>

#include "sim/settings/yaml_reader.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {
namespace {

// A sweep may supply a required key, so none is required here; `check` reports what is missing.
Json object_schema(const std::vector<Key>& keys) {
  Json schema{{"type", "object"}, {"properties", Json::object()}, {"additionalProperties", false}};
  for (const Key& key : keys) {
    Json& property = schema["properties"][key.name] = json_schema(key.shape);
    property["description"] = key.is_required ? key.help + " (required)" : key.help;
    if (!key.fallback.empty())
      property["default"] = node_to_json(parse_yaml_value(key.fallback, {}));
  }
  return schema;
}

Json choice_schema(const Shape& shape) {
  Json names = Json::array();
  Json forms = Json::array();
  for (const Variant& variant : shape.variants) {
    names.push_back(variant.name);
    Json form = object_schema(variant.keys);
    form["description"] = variant.help;
    form["properties"]["type"] = {{"const", variant.name}};
    if (shape.words.empty() || shape.words[0] != variant.name)
      form["required"] = Json::array({"type"});
    forms.push_back(form);
  }
  forms.push_back({{"enum", names}});
  return {{"anyOf", forms}};
}

Json number_schema(const Shape& shape) {
  Json schema{{"type", shape.kind == Shape::Kind::kCount ? "integer" : "number"}};
  if (shape.range.low > -kInfinity)
    schema[shape.range.open_below ? "exclusiveMinimum" : "minimum"] = shape.range.low;
  if (shape.range.high < kInfinity) schema["maximum"] = shape.range.high;
  return schema;
}

}  // namespace

Json json_schema(const Shape& shape) {
  Json parts = Json::array();
  for (const Shape& part : shape.parts) parts.push_back(json_schema(part));
  switch (shape.kind) {
    case Shape::Kind::kNumber:
    case Shape::Kind::kCount:
      return number_schema(shape);
    case Shape::Kind::kBoolean:
      return {{"type", "boolean"}};
    case Shape::Kind::kText:
    case Shape::Kind::kPath:
      return {{"type", Json::array({"string", "number"})}};
    case Shape::Kind::kWord:
      return {{"enum", shape.words}};
    case Shape::Kind::kList: {
      Json schema{{"type", "array"},
                  {"items", parts.size() == 1 ? parts[0] : parts},
                  {"minItems", static_cast<int>(shape.range.low)}};
      if (shape.range.high < kInfinity) schema["maxItems"] = static_cast<int>(shape.range.high);
      return schema;
    }
    case Shape::Kind::kTable:
      return {{"type", "object"}, {"additionalProperties", parts[0]}};
    case Shape::Kind::kRecord:
      return object_schema(shape.keys);
    case Shape::Kind::kChoice:
      return choice_schema(shape);
    case Shape::Kind::kEither:
      return {{"anyOf", parts}};
    case Shape::Kind::kAnything:
      break;
  }
  return Json::object();
}

}  // namespace gossipsim
