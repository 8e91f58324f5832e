#pragma once

#include <optional>
#include <string_view>

#include "core/text/columns.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// A column of a user's file, by number or by name.
inline Shape column_shape() { return shape::either({shape::count(1), shape::text()}); }

inline ColumnChoice column_choice(const Node& node) {
  return node.is_number() ? ColumnChoice{node.count(), ""} : ColumnChoice{0, node.text};
}

inline std::optional<ColumnChoice> column_under(const Node& map, std::string_view key) {
  return map.has(key) ? std::optional(column_choice(map[key])) : std::nullopt;
}

}  // namespace gossipsim
