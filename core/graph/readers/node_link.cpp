#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "core/graph/readers/draft_builder.hpp"
#include "core/graph/readers/formats.hpp"
#include "core/support/error.hpp"
#include "core/support/joined_text.hpp"
#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

using nlohmann::json;

// Python writes NaN and Infinity, which JSON lacks. In quotes they are text like any other.
std::string with_quoted_specials(std::string_view text) {
  std::string quoted;
  for (bool in_string = false; !text.empty();) {
    std::size_t length = in_string && text[0] == '\\' ? 2 : 1;
    for (const std::string_view special : {"NaN", "Infinity", "-Infinity"}) {
      if (!in_string && text.starts_with(special)) length = special.size();
    }
    const std::string_view piece = text.substr(0, length);
    const std::string_view mark = length > 2 ? "\"" : "";
    quoted.append(mark).append(piece).append(mark);
    in_string = in_string != (piece == "\"");
    text.remove_prefix(piece.size());
  }
  return quoted;
}

// Not by dump(), whose writer is slow to compile.
std::string scalar_text(const json& value) {
  if (value.is_string()) return value;
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (value.is_number_unsigned()) return std::to_string(value.get<std::uint64_t>());
  if (value.is_number()) return std::to_string(value.get<std::int64_t>());
  if (value.is_boolean()) return value ? "true" : "false";
  return value.is_null() ? "" : "...";
}

// A list is one of Python's tuples, such as a grid's node or a position.
std::string plain_text(const json& value) {
  if (!value.is_array()) return scalar_text(value);
  std::vector<std::string> parts;
  for (const json& part : value) parts.push_back(scalar_text(part));
  return fmt::format("({})", joined_text(parts, ", "));
}

class NodeLinkReader {
 public:
  NodeLinkReader(const TextFile& file, const EdgeReading& edges)
      : file_(file), builder_(file, edges) {}

  GraphDraft read(Remarks& remarks) {
    const json graph = parse();
    const char* links = graph.contains("links") ? "links" : "edges";
    const auto has_list = [&](const char* key) {
      return graph.contains(key) && graph[key].is_array();
    };
    if (!has_list("nodes") || !has_list(links) ||
        (graph.contains("links") && graph.contains("edges")))
      fail(
          R"(this JSON is not a node-link graph, with a list of "nodes" and one of "links" or "edges")");
    if (graph.contains("graph") && graph["graph"].contains("crs"))
      builder_.describe_graph("crs", plain_text(graph["graph"]["crs"]));
    for (const json& node : graph["nodes"]) read_node(node);
    const bool two_way = graph.contains("directed") && graph["directed"] == false;
    links_count_nodes_ = count_nodes(graph[links]);
    if (links_count_nodes_) builder_.mention("its links count the nodes from 0");
    for (const json& link : graph[links]) read_link(link, two_way);
    if (graph.contains("directed") && graph["directed"] == true) builder_.mention_direction();
    return builder_.finish("node-link JSON", remarks);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", file_.name, cause));
  }

  DraftBuilder::Fail here() const {
    return [this](const std::string& cause) { fail(cause); };
  }

  json parse() const {
    check_memory(16 * static_cast<double>(file_.content.size()), "this JSON file");
    try {
      return json::parse(with_quoted_specials(file_.content));
    } catch (const json::exception& error) {
      const std::string_view what = error.what();
      fail("broken JSON:" + printable(what.substr(what.find(']') + 1, 200)));
    }
  }

  // D3's older files have no ids, and their links count the nodes from 0.
  void read_node(const json& node) {
    if (ids_.empty()) has_ids_ = !node.is_object() || node.contains("id");
    const bool is_bare = !node.is_object();
    if (has_ids_ != (is_bare || node.contains("id"))) fail("only some of the nodes have an id");
    const std::string id =
        has_ids_ ? plain_text(is_bare ? node : node["id"]) : std::to_string(ids_.size());
    const AgentIndex agent = builder_.declare_node(id, here());
    ids_.insert(id);
    if (is_bare) return;
    for (const auto& entry : node.items())
      builder_.describe(agent, entry.key(), plain_text(entry.value()));
  }

  // As NetworkX wrote them before version 2. A single wrong id must not pass for that.
  bool count_nodes(const json& links) const {
    std::set<std::size_t> strangers;
    for (const json& link : links) {
      for (const char* side : {"source", "target"}) {
        if (!link.contains(side) || !link[side].is_number_unsigned() || link[side] >= ids_.size())
          return false;
        if (!ids_.contains(scalar_text(link[side])))
          strangers.insert(link[side].get<std::size_t>());
      }
    }
    return strangers.contains(0) || strangers.size() > 1;
  }

  AgentIndex end_of(const json& link, const char* side) {
    if (!link.contains(side)) fail(R"(a link needs a "source" and a "target")");
    if (links_count_nodes_) return link[side].get<AgentIndex>();
    return builder_.declared_node(plain_text(link[side]), side, here());
  }

  void read_link(const json& link, bool two_way) {
    const AgentIndex source = end_of(link, "source");
    const AgentIndex target = end_of(link, "target");
    std::optional<double> weight;
    if (builder_.takes_value() && link.contains("value"))
      weight = parse_number(plain_text(link["value"]));
    for (const auto& entry : link.items()) {
      if (!builder_.is_weight(entry.key())) continue;
      weight = DraftBuilder::weight_in(plain_text(entry.value()), here());
    }
    builder_.add_edge(source, target, weight, two_way);
  }

  const TextFile& file_;
  DraftBuilder builder_;
  bool has_ids_ = true;
  bool links_count_nodes_ = false;
  std::set<std::string> ids_;
};

}  // namespace

GraphDraft read_node_link(const TextFile& file, Remarks& remarks, const EdgeReading& edges) {
  return NodeLinkReader(file, edges).read(remarks);
}

}  // namespace gossipsim
