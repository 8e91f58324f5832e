#include "sim/settings/assignment.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/settings/suggestion.hpp"
#include "sim/settings/yaml_reader.hpp"

namespace gossipsim {
namespace {

constexpr std::ptrdiff_t kMaxSteps = 64;

std::string label_of(const Node& item) {
  if (const Node* label = item.find("label")) return label->text;
  const Node* type = item.find("type");
  return to_lower(type != nullptr ? type->text : item.text);
}

std::string_view take_step(std::string_view& path, std::size_t length) {
  const std::string_view step = path.substr(0, length);
  path.remove_prefix(std::min(path.size(), step.size() + 1));
  return step;
}

// Takes the name of one of the list's items off the path. A label may hold dots, as "rho 0.5" does,
// so the longest match wins.
std::optional<std::size_t> take_item(const Node& list, std::string_view& path) {
  const std::string_view first = path.substr(0, path.find('.'));
  std::optional<std::size_t> found;
  std::size_t length = 0;
  if (const auto index = parse_integer(first);
      index && *index >= 0 && *index < std::ssize(list.items)) {
    found = *index;
    length = first.size();
  }
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    const std::string label = label_of(list.items[i]);
    if ((path == label || path.starts_with(label + ".")) && label.size() > length &&
        !list.items[i].is_number()) {
      found = i;
      length = label.size();
    }
  }
  if (found) take_step(path, length);
  return found;
}

Node& enter_list(Node& list, std::string_view& path, const Node& value) {
  if (const auto index = take_item(list, path)) return list.items[*index];
  const std::string_view first = path.substr(0, path.find('.'));
  std::vector<std::string> labels(list.items.size());
  std::ranges::transform(list.items, labels.begin(), label_of);
  value.fail(fmt::format("{} has no item {}; {}", quote(list.key), quote(first),
                         parse_integer(first)
                             ? fmt::format("its {} items count from 0", list.items.size())
                             : suggest(first, labels)));
}

}  // namespace

void assign(Node& root, std::string_view path, const Node& value) {
  if (path.empty() || path.ends_with('.') || std::ranges::count(path, '.') > kMaxSteps) {
    value.fail(quote(path) + " is not a key path such as network.loss");
  }
  Node* node = &root;
  while (!path.empty()) {
    if (node->is_list()) {
      node = &enter_list(*node, path, value);
      continue;
    }
    // The keys of a sweep are paths themselves.
    const std::string_view key =
        take_step(path, node == root.find("sweep") ? path.size() : path.find('.'));
    if (node->is_number()) {
      value.fail(fmt::format("{} is the number {} and has no key {}; set it as a whole",
                             quote(node->key), node->text, quote(key)));
    }
    // A key that is switched on, as `tune` may be, stays on with its defaults.
    if (node->is_scalar() && to_lower(node->text) != "true") node->expand_bare_type();
    node->kind = Node::Kind::kMap;
    node->text.clear();  // A removed block returns with the first key that is set in it.
    if (path.empty() && value.kind == Node::Kind::kNull && node->has(key)) return node->erase(key);
    node = node->has(key) ? node->find(key) : &node->set(key, {Node::Kind::kNull, value.origin});
  }
  const std::string key = node->key;
  *node = value;
  node->key = key;
  // The key stays, so that a misspelt one is still refused.
  if (value.kind == Node::Kind::kNull) node->text = kRemoved;
}

const Node* find_path(const Node& root, std::string_view path) {
  const Node* node = &root;
  while (node != nullptr && !path.empty()) {
    if (!node->is_list()) {
      node = node->find(take_step(path, path.find('.')));
    } else {
      const auto index = take_item(*node, path);
      node = index ? &node->items[*index] : nullptr;
    }
  }
  return node;
}

void apply_set_option(Node& root, const std::string& option) {
  const Origin origin{std::make_shared<const std::string>("--set " + option)};
  const std::size_t equals = option.find('=');
  if (equals == std::string::npos || equals + 1 == option.size()) {
    Node(Node::Kind::kNull, origin).fail("expected path.to.key=VALUE");
  }
  assign(root, trim(std::string_view(option).substr(0, equals)),
         parse_yaml_value(option.substr(equals + 1), origin));
}

}  // namespace gossipsim
