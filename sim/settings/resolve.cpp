#include "sim/settings/resolve.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/pinned_files.hpp"
#include "core/text/tokens.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/suggestion.hpp"
#include "sim/settings/yaml_reader.hpp"

namespace gossipsim {
namespace {

using Kind = Shape::Kind;

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Named& item : items) names.push_back(item.name);
  return names;
}

std::string describe_value(const Node& node) {
  if (node.is_map()) return "a map";
  if (node.is_list()) return fmt::format("a list of {}", node.items.size());
  if (!node.is_scalar()) return "nothing";
  if (node.is_number()) return node.text;
  std::string pointed = node.text;
  std::ranges::replace(pointed, ',', '.');
  if (!parse_number(pointed)) return quote(node.text);
  return quote(node.text) + (pointed == node.text
                                 ? " (write it without quotes)"
                                 : " (write decimals with a point, and no thousands separator)");
}

[[noreturn]] void refuse(const Node& node, const Shape& shape) {
  node.fail(fmt::format("must be {}; got {}", describe(shape), describe_value(node)));
}

std::optional<std::int64_t> as_count(const Node& node) {
  if (!node.is_number()) return std::nullopt;
  if (const auto integer = parse_integer(node.text)) return integer;
  const double value = node.may_round ? std::round(node.number()) : node.number();
  if (value != std::floor(value) || std::abs(value) >= 0x1p63) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

bool fits_outwardly(const Node& node, const Shape& shape) {
  switch (shape.kind) {
    case Kind::kNumber:
    case Kind::kCount:
      return node.is_number();
    case Kind::kWord:
      return node.is_scalar() && std::ranges::count(shape.words, to_lower(node.text)) > 0;
    case Kind::kList:
      return node.is_list();
    case Kind::kTable:
    case Kind::kRecord:
      return node.is_map();
    case Kind::kChoice:
      return node.has("type") || (node.is_map() && !shape.words.empty()) ||
             std::ranges::count(names_of(shape.variants), to_lower(node.text)) > 0;
    case Kind::kEither:
      return std::ranges::any_of(shape.parts,
                                 [&](const Shape& part) { return fits_outwardly(node, part); });
    default:
      return node.is_scalar();
  }
}

class Resolver {
 public:
  Resolver(const PathBase& folder, const std::shared_ptr<PinnedFiles>& files)
      : folder_(folder), files_(files) {}

  void resolve(Node& node, const Shape& shape) const {
    switch (shape.kind) {
      case Kind::kList:
      case Kind::kTable:
        return resolve_items(node, shape);
      case Kind::kRecord:
        if (node.kind == Node::Kind::kNull) node.kind = Node::Kind::kMap;
        if (!node.is_map()) refuse(node, shape);
        return resolve_keys(node, shape.keys);
      case Kind::kChoice:
        return resolve_choice(node, shape);
      case Kind::kAnything:
        return;
      case Kind::kEither:
        return resolve_either(node, shape);
      default:
        if (!node.is_scalar()) refuse(node, shape);
        return resolve_scalar(node, shape);
    }
  }

 private:
  static std::string child_path(const Node& parent, const std::string& name) {
    return parent.path.empty() ? name : parent.path + "." + name;
  }

  void resolve_scalar(Node& node, const Shape& shape) const {
    if (shape.kind == Kind::kNumber) {
      if (!node.is_number() || !shape.range.holds(node.number())) refuse(node, shape);
      node.text = Node::of_number(node.number()).text;
    } else if (shape.kind == Kind::kCount) {
      const auto count = as_count(node);
      if (!count || !shape.range.holds(static_cast<double>(*count))) refuse(node, shape);
      node.text = std::to_string(*count);
    } else if (shape.kind == Kind::kBoolean) {
      const std::string word = node.is_text ? "" : to_lower(node.text);
      if (word != "true" && word != "yes" && word != "false" && word != "no") refuse(node, shape);
      node.text = word == "true" || word == "yes" ? "true" : "false";
    } else {
      if (node.text.empty() || node.text.find('\0') != std::string::npos) refuse(node, shape);
      if (shape.kind == Kind::kWord) node.text = shape.words[pick(node, shape.words, "value")];
      if (shape.kind == Kind::kPath && folder_) node.text = existing_path(node);
      node.is_text = true;
      node.is_path = shape.kind == Kind::kPath;
      if (node.is_path) node.files = files_;
    }
  }

  std::string existing_path(const Node& node) const {
    if (files_ && files_->is_given(node.text)) return node.text;
    std::error_code error;
    const auto path = files_ ? files_->locate(*folder_ / node.text, error)
                             : std::filesystem::canonical(*folder_ / node.text, error);
    if (error) {
      node.fail(fmt::format("cannot find the file {}: {} (paths are relative to the scenario)",
                            (*folder_ / node.text).string(), error.message()));
    }
    if (!is_utf8(path.string())) node.fail("the file's path is not UTF-8");
    return path.string();
  }

  static std::size_t pick(const Node& node, const std::vector<std::string>& names,
                          const char* what) {
    const auto found = std::ranges::find(names, to_lower(node.text));
    if (found == names.end()) {
      node.fail(
          fmt::format("unknown {} {}; {}", what, quote(node.text), suggest(node.text, names)));
    }
    return found - names.begin();
  }

  void resolve_items(Node& node, const Shape& shape) const {
    const auto length = static_cast<double>(node.items.size());
    if (!fits_outwardly(node, shape) || !shape.range.holds(length)) refuse(node, shape);
    for (std::size_t i = 0; i < node.items.size(); ++i) {
      Node& item = node.items[i];
      item.path = child_path(node, node.is_map() ? item.key : std::to_string(i));
      resolve(item, shape.parts[std::min(i, shape.parts.size() - 1)]);
    }
  }

  static void refuse_unknown_keys(Node& node, const std::vector<Key>& keys) {
    const std::vector<std::string> names = names_of(keys);
    for (Node& entry : node.items) {
      entry.path = child_path(node, entry.key);
      if (std::ranges::count(names, entry.key) > 0) continue;
      if (entry.kind == Node::Kind::kNull && parse_integer(entry.key)) {
        entry.fail(
            "unknown key; inside {...} a comma ends a value, so write decimals with a point");
      }
      entry.fail("unknown key; " + suggest(entry.key, names));
    }
  }

  static void refuse_keys_of_others(Node& node, const Variant& variant, const Shape& choice) {
    for (Node& entry : node.items) {
      if (declares(variant, entry.key)) continue;
      std::vector<std::string> takers;
      for (const Variant& other : choice.variants) {
        if (declares(other, entry.key)) takers.push_back(other.name);
      }
      if (takers.empty()) continue;
      entry.path = child_path(node, entry.key);
      std::vector<std::string> names = names_of(variant.keys);
      names.insert(names.begin(), "type");
      entry.fail(fmt::format("unknown key; {} ({} cannot take it; these can: {})",
                             suggest(entry.key, names), variant.name, joined_text(takers, ", ")));
    }
  }

  Node resolved_entry(Node entry, const Key& key, const Node& parent) const {
    entry.key = key.name;
    entry.path = child_path(parent, key.name);
    resolve(entry, key.shape);
    return entry;
  }

  Node default_entry(const Key& key, const Node& parent) const {
    return resolved_entry(parse_yaml_value(key.fallback, parent.origin), key, parent);
  }

  bool equals_default(const Node& entry, const Key& key, const Node& parent) const {
    try {
      return !key.fallback.empty() && is_same_tree(entry, default_entry(key, parent));
    } catch (const InputError&) {
      return false;  // A user's type may force a key to be given, by a default out of its range.
    }
  }

  void resolve_keys(Node& node, const std::vector<Key>& keys) const {
    refuse_unknown_keys(node, keys);
    std::vector<Node> entries;
    for (const Key& key : keys) {
      Node* given = node.find(key.name);
      if (given != nullptr && !given->is_scalar() && given->text == kRemoved) given = nullptr;
      if (given != nullptr) {
        Node& entry = entries.emplace_back(resolved_entry(std::move(*given), key, node));
        entry.is_default = equals_default(entry, key, node);
      } else if (!key.fallback.empty()) {
        entries.emplace_back(default_entry(key, node)).is_default = true;
      } else if (key.is_required) {
        node.fail(fmt::format("missing key \"{}\": {}", key.name, key.help));
      }
    }
    node.items = std::move(entries);
  }

  void resolve_choice(Node& node, const Shape& shape) const {
    if (node.is_scalar()) node.expand_bare_type();
    if (!node.is_map()) refuse(node, shape);
    if (!node.has("type")) {
      if (shape.words.empty()) node.fail("missing key \"type\"; this must be " + describe(shape));
      node.set("type", Node::of_text(shape.words[0])).origin = node.origin;
    }
    Node& type = *node.find("type");
    type.path = child_path(node, "type");
    if (!type.is_scalar()) refuse(type, shape);
    if (type.text.find_first_of("./") != std::string::npos &&
        std::ranges::count(names_of(shape.variants), "file") > 0) {
      type.fail(fmt::format("unknown type {0}; for a file, write {{type: file, path: {0}}}",
                            quote(type.text)));
    }
    const Variant& variant = shape.variants[pick(type, names_of(shape.variants), "type")];
    refuse_keys_of_others(node, variant, shape);
    std::vector<Key> keys = variant.keys;
    keys.insert(keys.begin(), required("type", shape::word({variant.name}), ""));
    resolve_keys(node, keys);
  }

  void resolve_either(Node& node, const Shape& shape) const {
    for (const Shape& part : shape.parts) {
      if (fits_outwardly(node, part)) return resolve(node, part);
    }
    refuse(node, shape);
  }

  const PathBase& folder_;
  const std::shared_ptr<PinnedFiles>& files_;
};

}  // namespace

Node resolve(const Node& input, const Shape& shape, const PathBase& folder,
             const std::shared_ptr<PinnedFiles>& files) {
  Node node = input;
  Resolver(folder, files).resolve(node, shape);
  return node;
}

}  // namespace gossipsim
