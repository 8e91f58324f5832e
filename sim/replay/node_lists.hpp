#pragma once

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "sim/settings/node.hpp"

namespace gossipsim {

inline Node list_node(std::vector<Node> items) {
  Node list(Node::Kind::kList, {});
  list.items = std::move(items);
  for (Node& item : list.items) item.key.clear();
  return list;
}

template <class Numbers>
Node number_list(const Numbers& numbers) {
  Node list(Node::Kind::kList, {});
  for (const double number : numbers) list.items.push_back(Node::of_number(number));
  return list;
}

inline Node map_node(std::initializer_list<std::pair<const char*, Node>> entries) {
  Node map = Node::empty_map();
  for (const auto& [key, value] : entries) map.set(key, value);
  return map;
}

/// `{type: NAME}`.
inline Node typed_node(const std::string& type) {
  return map_node({{"type", Node::of_text(type)}});
}

}  // namespace gossipsim
