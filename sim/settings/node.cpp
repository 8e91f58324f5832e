#include "sim/settings/node.hpp"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {

Node::Node() = default;
Node::Node(Kind its_kind, Origin its_origin) : kind(its_kind), origin(std::move(its_origin)) {}
Node::Node(const Node& other) = default;
Node::Node(Node&& other) noexcept = default;
Node& Node::operator=(const Node& other) = default;
Node& Node::operator=(Node&& other) noexcept = default;
Node::~Node() = default;

Node Node::of_scalar(std::string written) {
  Node node(Kind::kScalar, {});
  node.text = std::move(written);
  return node;
}

Node Node::of_number(double value) {
  std::string text = fmt::format("{}", value);
  // YAML 1.1 readers take 1e-12 for text, and 1.0e-12 for a number.
  const std::size_t exponent = text.find('e');
  if (exponent != std::string::npos && text.find('.') == std::string::npos) {
    text.insert(exponent, ".0");
  }
  return of_scalar(std::move(text));
}

Node Node::of_text(std::string value) {
  Node node = of_scalar(std::move(value));
  node.is_text = true;
  return node;
}

Node Node::empty_map() { return {Kind::kMap, {}}; }

bool Node::is_number() const { return is_scalar() && !is_text && parse_number(text); }

const Node* Node::find(std::string_view name) const {
  if (!is_map()) return nullptr;
  const auto entry = std::ranges::find(items, name, &Node::key);
  return entry == items.end() ? nullptr : &*entry;
}

Node* Node::find(std::string_view name) {
  return const_cast<Node*>(std::as_const(*this).find(name));
}

const Node& Node::operator[](std::string_view name) const {
  const Node* entry = find(name);
  if (entry == nullptr) fail(fmt::format("missing key \"{}\"", name));
  return *entry;
}

Node& Node::set(std::string_view name, Node value) {
  value.key = name;
  Node* entry = find(name);
  return entry != nullptr ? *entry = std::move(value) : items.emplace_back(std::move(value));
}

void Node::erase(std::string_view name) {
  std::erase_if(items, [name](const Node& entry) { return entry.key == name; });
}

void Node::expand_bare_type() {
  kind = Kind::kMap;
  set("type", of_text(std::exchange(text, {}))).origin = origin;
}

// Adding zero turns −0 into 0, which would otherwise flip the sign of whatever it divides.
double Node::number() const { return parse_number(text).value() + 0.0; }

double Node::any_number() const {
  using Limits = std::numeric_limits<double>;
  if (is_number()) return number();
  if (text.ends_with("nan")) return Limits::quiet_NaN();
  return text.starts_with('-') ? -Limits::infinity() : Limits::infinity();
}

std::uint64_t Node::count() const { return parse_integer(text).value(); }

std::string Node::located(std::string_view remark) const {
  std::string place = origin.source ? *origin.source : "scenario";
  if (origin.line > 0) place += fmt::format(":{}:{}", origin.line, origin.column);
  return fmt::format("{}: {}{}{}", place, path, path.empty() ? "" : ": ", remark);
}

void Node::fail(std::string_view cause) const {
  const std::string unseen = invisible_cause(is_path ? key : key + text);
  throw InputError(located(cause) + (unseen.empty() ? "" : "; this holds " + unseen));
}

bool is_same_tree(const Node& a, const Node& b) {
  return a.kind == b.kind && a.key == b.key && a.text == b.text &&
         std::ranges::equal(a.items, b.items, is_same_tree);
}

}  // namespace gossipsim
