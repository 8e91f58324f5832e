#include "sim/settings/yaml_reader.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "core/text/tokens.hpp"
#include "sim/settings/yaml_slips.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMaxNesting = 64;
constexpr std::size_t kMaxAliasBytes = std::size_t{256} << 20;

struct Extent {
  std::size_t bytes = 0;
  std::size_t depth = 0;
};

Extent extent_of(const Node& node) {
  Extent extent{sizeof(Node) + node.text.size() + node.key.size(), 0};
  for (const Node& item : node.items) {
    const Extent inner = extent_of(item);
    extent = {extent.bytes + inner.bytes, std::max(extent.depth, inner.depth + 1)};
  }
  return extent;
}

// Builds from the parser's events, because yaml-cpp's own tree hides repeated keys.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view source, Origin origin, bool track_lines)
      : source_(source), origin_(std::move(origin)), track_lines_(track_lines) {}

  Node take_root() { return root_ ? std::move(*root_) : Node(Node::Kind::kNull, origin_); }

  Node node_at(const YAML::Mark& mark, Node::Kind kind = Node::Kind::kNull) const {
    Node node(kind, origin_);
    if (track_lines_) node.origin = {origin_.source, mark.line + 1U, mark.column + 1U};
    return node;
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(node_at(mark), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) node_at(mark).fail("an alias cannot stand inside its own anchor");
    charge_for_copy(found->second, node_at(mark));
    Node copy = found->second;
    copy.origin = node_at(mark).origin;
    add(std::move(copy), YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = node_at(mark, Node::Kind::kScalar);
    if (has_unclosed_quote(source_, mark.pos)) node.fail(kUnclosedQuote);
    node.is_text = tag == "!" || tag == "tag:yaml.org,2002:str";
    refuse_custom_tag(node, tag);
    node.text = is_utf8(value) || tag != "!" ? value : with_whole_spaces(value);
    if (!is_utf8(node.text)) node.fail("this text is not valid UTF-8");
    add(std::move(node), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Node::Kind::kList), tag, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Node::Kind::kMap), tag, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> pending_key;
    std::unordered_map<std::string, std::uint32_t> key_lines;
    std::vector<Node> merged;
  };

  static void refuse_custom_tag(const Node& node, const std::string& tag) {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      node.fail(fmt::format("the tag {} has no meaning here", quote(tag)));
    }
  }

  void charge_for_copy(const Node& original, const Node& place) {
    const Extent extent = extent_of(original);
    copied_bytes_ += extent.bytes;
    if (copied_bytes_ > kMaxAliasBytes) {
      place.fail(fmt::format("aliases expand past the limit of {} MB", kMaxAliasBytes >> 20));
    }
    check_nesting(open_.size() + extent.depth, place);
  }

  static void check_nesting(std::size_t depth, const Node& place) {
    if (depth > kMaxNesting) place.fail(fmt::format("nesting past the limit of {}", kMaxNesting));
  }

  void open(Node node, const std::string& tag, YAML::anchor_t anchor) {
    refuse_custom_tag(node, tag);
    check_nesting(open_.size() + 1, node);
    open_.push_back({std::move(node), anchor});
  }

  void close() {
    Collection done = std::move(open_.back());
    open_.pop_back();
    for (Node& source : done.merged) {
      if (!source.is_map()) source.fail("\"<<\" takes a map or a list of maps");
      for (Node& entry : source.items) {
        if (done.key_lines.emplace(entry.key, 0).second)
          done.node.items.push_back(std::move(entry));
      }
    }
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      charge_for_copy(node, node);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      add_document(std::move(node));
    } else if (open_.back().node.is_list()) {
      open_.back().node.items.push_back(std::move(node));
    } else {
      add_to_map(open_.back(), std::move(node));
    }
  }

  void add_document(Node node) {
    // A stray comma makes the parser report empty documents for ever.
    if (node.kind == Node::Kind::kNull) {
      if (++empty_documents_ > kMaxNesting) node.fail("not valid YAML: a stray comma");
      return;
    }
    if (root_) node.fail("a second YAML document; a file holds one scenario");
    root_ = std::move(node);
  }

  static void add_to_map(Collection& map, Node node) {
    if (!map.pending_key) {
      if (!node.is_scalar()) node.fail("a key must be a word or a number");
      const auto [first, is_new] = map.key_lines.emplace(node.text, node.origin.line);
      if (!is_new) {
        node.fail(fmt::format("repeated key {}; it is already on line {}", quote(node.text),
                              first->second));
      }
      map.pending_key = std::move(node);
      return;
    }
    const Node key = *std::exchange(map.pending_key, std::nullopt);
    node.origin = key.origin;
    if (key.text == "<<" && !key.is_text) {
      map.merged = node.is_list() ? std::move(node.items) : std::vector{std::move(node)};
      return;
    }
    node.key = key.text;
    map.node.items.push_back(std::move(node));
  }

  std::string_view source_;
  Origin origin_;
  bool track_lines_;
  std::optional<Node> root_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t copied_bytes_ = 0;
  std::size_t empty_documents_ = 0;
};

// `file` is null for the value of an option, which has no lines.
Node parse(const std::string& text, const Origin& origin, const TextFile* file) {
  std::istringstream stream(text);
  TreeBuilder builder(text, origin, file != nullptr);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    if (error.msg.starts_with(YAML::ErrorMsg::INVALID_UNICODE)) {
      if (const std::string joined = with_joined_escapes(text); joined != text)
        return parse(joined, origin, file);
    }
    const bool is_escape = error.msg.starts_with(YAML::ErrorMsg::INVALID_ESCAPE) ||
                           error.msg == YAML::ErrorMsg::INVALID_HEX;
    if (file != nullptr) refuse_likely_slip(*file, error.mark.line + 1);
    const std::string_view rest =
        std::string_view(text).substr(std::min<std::size_t>(error.mark.pos, text.size()));
    const char* advice = is_escape ? "; put a path with backslashes in single quotes"
                         : rest.starts_with('?')
                             ? "; between braces or brackets, put text with a ? in quotes"
                             : "";
    builder.node_at(error.mark)
        .fail(fmt::format("not valid YAML: {}{}", printable(error.msg), advice));
  }
  return builder.take_root();
}

}  // namespace

Node parse_yaml(const TextFile& file) {
  refuse_foreign_lines(file);
  return parse(file.content, {std::make_shared<const std::string>(file.name), 1, 1}, &file);
}

Node parse_yaml_value(const std::string& text, const Origin& origin) {
  // Most defaults are bare words, and starting the parser for each would slow a sweep's every
  // point.
  const bool is_word =
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-") == std::string::npos;
  if (!is_word || std::isalnum(text[0]) == 0 || text == "null") return parse(text, origin, nullptr);
  Node word(Node::Kind::kScalar, origin);
  word.text = text;
  return word;
}

}  // namespace gossipsim
