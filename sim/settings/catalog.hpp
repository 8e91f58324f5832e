#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// One `type` of a choice, with the function that makes it.
template <class Signature>
struct Recipe {
  Variant declaration;
  std::function<Signature> make;
};

/// The choice among entries that each have a `declaration`.
template <class Entry>
Shape choice_of(const std::vector<Entry>& catalog, const std::string& default_type = "") {
  std::vector<Variant> variants;
  variants.reserve(catalog.size());
  for (const Entry& entry : catalog) variants.push_back(entry.declaration);
  return shape::choice(std::move(variants), default_type);
}

/// The entry that a resolved node names.
template <class Entry>
const Entry& entry_for(const std::vector<Entry>& catalog, const Node& node) {
  return *std::ranges::find_if(
      catalog, [&node](const Entry& entry) { return entry.declaration.name == node.type(); });
}

}  // namespace gossipsim
