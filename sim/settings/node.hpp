#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/error.hpp"

namespace gossipsim {

class PinnedFiles;

/// Where a value was written: a place in a file, or a command-line option (line 0).
struct Origin {
  std::shared_ptr<const std::string> source;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// A value of a scenario. The typed accessors are for nodes that `resolve` has checked.
struct Node {
  enum class Kind { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  bool is_text = false;     ///< Quoted or declared as text, so never a number or a truth value.
  bool is_path = false;     ///< Set by `resolve`.
  bool is_default = false;  ///< Set by `resolve`: absent, or written as its default.
  bool may_round = false;   ///< From a range, so the nearest whole number will do for a count.
  std::string text;
  std::vector<Node> items;  ///< A list's items, or a map's entries in order.
  std::string key;          ///< This entry's key in its map.
  std::string path;         ///< Such as "network.delay.mean"; set by `resolve`.
  Origin origin;
  std::shared_ptr<PinnedFiles> files;  ///< Of a path, if it belongs to a study.

  Node();
  Node(Kind its_kind, Origin its_origin);
  // Not inline: their copies in every caller would slow the build.
  Node(const Node& other);
  Node(Node&& other) noexcept;
  Node& operator=(const Node& other);
  Node& operator=(Node&& other) noexcept;
  ~Node();

  static Node of_scalar(std::string written);
  static Node of_number(double value);
  static Node of_text(std::string value);
  static Node empty_map();

  bool is_scalar() const { return kind == Kind::kScalar; }
  bool is_list() const { return kind == Kind::kList; }
  bool is_map() const { return kind == Kind::kMap; }
  bool is_number() const;

  const Node* find(std::string_view name) const;
  Node* find(std::string_view name);
  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// The entry of that name. Its absence is an input error.
  const Node& operator[](std::string_view name) const;
  /// Replaces or adds an entry.
  Node& set(std::string_view name, Node value);
  void erase(std::string_view name);
  /// Turns the scalar `NAME` into `{type: NAME}`.
  void expand_bare_type();

  double number() const;
  /// The same where the shape also takes words such as `-inf` and `.nan`.
  double any_number() const;
  std::uint64_t count() const;
  bool boolean() const { return text == "true"; }
  const std::string& type() const { return (*this)["type"].text; }

  /// "file:line:column: path: remark".
  std::string located(std::string_view remark) const;
  /// Throws InputError with this node's place.
  [[noreturn]] void fail(std::string_view cause) const;

  /// Calls code that knows nothing of scenarios, and gives its input errors this node's place.
  template <class Action>
  auto blamed_for(Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }
};

/// Whether two values say the same, wherever they were written.
bool is_same_tree(const Node& a, const Node& b);

}  // namespace gossipsim
