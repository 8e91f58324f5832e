#include "sim/storage/node_json.hpp"

#include "core/text/tokens.hpp"

namespace gossipsim {

Json node_to_json(const Node& node) {
  if (node.kind == Node::Kind::kNull) return nullptr;
  if (node.is_scalar()) {
    if (node.is_text) return node.text;
    if (const auto integer = parse_integer(node.text)) return *integer;
    if (node.is_number()) return node.number();
    return node.text == "true" || node.text == "false" ? Json(node.boolean()) : Json(node.text);
  }
  Json json = node.is_map() ? Json::object() : Json::array();
  for (const Node& item : node.items) {
    if (node.is_list()) {
      json.push_back(node_to_json(item));
    } else {
      // operator[] would search the keys, of which a per-agent map has very many.
      json.get_ref<Json::object_t&>().emplace_back(item.key, node_to_json(item));
    }
  }
  return json;
}

Node node_from_json(const Json& json) {
  if (json.is_null()) return {};
  if (json.is_string()) return Node::of_text(json);
  if (json.is_primitive()) return Node::of_scalar(compact_json(json));
  Node node(json.is_object() ? Node::Kind::kMap : Node::Kind::kList, {});
  for (const auto& entry : json.items()) {
    node.items.push_back(node_from_json(entry.value()));
    if (node.is_map()) node.items.back().key = entry.key();
  }
  return node;
}

}  // namespace gossipsim
