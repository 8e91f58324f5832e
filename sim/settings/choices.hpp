#pragma once

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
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
Shape choice_of(const std::vector<Entry>& entries, const std::string& default_type = "") {
  std::vector<Variant> variants;
  variants.reserve(entries.size());
  for (const Entry& entry : entries) variants.push_back(entry.declaration);
  return shape::choice(std::move(variants), default_type);
}

/// Throws std::invalid_argument if the name is taken.
template <class Entry>
void add_entry(std::vector<Entry>& entries, Entry entry) {
  const std::string& name = entry.declaration.name;
  if (std::ranges::any_of(entries,
                          [&name](const Entry& other) { return other.declaration.name == name; })) {
    throw std::invalid_argument("there is already a type named " + name);
  }
  entries.push_back(std::move(entry));
}

/// The entry that a resolved node names.
template <class Entry>
const Entry& entry_for(const std::vector<Entry>& entries, const Node& node) {
  return *std::ranges::find_if(
      entries, [&node](const Entry& entry) { return entry.declaration.name == node.type(); });
}

}  // namespace gossipsim
