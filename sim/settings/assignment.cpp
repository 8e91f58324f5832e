#include "sim/settings/assignment.hpp"

#include <algorithm>

#include <fmt/core.h>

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

Node& enter_list(Node& list, std::string_view& path, const Node& value) {
  const std::string_view first = path.substr(0, path.find('.'));
  const auto index = parse_integer(first);
  std::vector<std::string> labels;
  // A label may hold dots, as "rho 0.5" does, so the longest match wins.
  Node* labelled = nullptr;
  std::size_t length = 0;
  for (Node& item : list.items) {
    const std::string& label = labels.emplace_back(label_of(item));
    const bool names_it = path == label || path.starts_with(label + ".");
    if (names_it && label.size() > length && !item.is_number()) {
      labelled = &item;
      length = label.size();
    }
  }
  if (index && *index >= 0 && *index < std::ssize(list.items) && length <= first.size()) {
    take_step(path, first.size());
    return list.items[*index];
  }
  if (labelled == nullptr) {
    value.fail(fmt::format("{} has no item {}; {}", quote(list.key), quote(first),
                           index ? fmt::format("its {} items count from 0", list.items.size())
                                 : suggest(first, labels)));
  }
  take_step(path, length);
  return *labelled;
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
    const std::string_view key = take_step(path, path.find('.'));
    if (node->is_number()) {
      value.fail(fmt::format("{} is the number {} and has no key {}; set it as a whole",
                             quote(node->key), node->text, quote(key)));
    }
    if (node->is_scalar()) node->expand_bare_type();
    node->kind = Node::Kind::kMap;
    if (path.empty() && value.kind == Node::Kind::kNull && node->has(key)) return node->erase(key);
    node = node->has(key) ? node->find(key) : &node->set(key, {.origin = value.origin});
  }
  const std::string key = node->key;
  *node = value;
  node->key = key;
}

void apply_set_option(Node& root, const std::string& option) {
  const Origin origin{std::make_shared<const std::string>("--set " + option)};
  const std::size_t equals = option.find('=');
  if (equals == std::string::npos || equals + 1 == option.size()) {
    Node{.origin = origin}.fail("expected path.to.key=VALUE");
  }
  assign(root, trim(std::string_view(option).substr(0, equals)),
         parse_yaml_value(option.substr(equals + 1), origin));
}

}  // namespace gossipsim
