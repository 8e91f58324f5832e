#include "core/graph/readers/graphml.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>
#include <pugixml.hpp>

#include "core/graph/readers/draft_builder.hpp"
#include "core/graph/readers/xml_text.hpp"
#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

using Element = pugi::xml_node;

/// Without the namespace prefix.
std::string_view tag_of(Element element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

std::string id_in(Element element, const char* attribute) {
  return with_whole_characters(element.attribute(attribute).value());
}

std::string text_in(Element element) { return with_whole_characters(element.text().get()); }

Element child_tagged(Element parent, std::string_view tag) {
  return parent.find_child([tag](Element child) { return tag_of(child) == tag; });
}

Element descendant_tagged(Element parent, std::string_view tag) {
  return parent.find_node([tag](Element child) { return tag_of(child) == tag; });
}

class GraphmlReader {
 public:
  explicit GraphmlReader(const TextFile& file) : file_(file), builder_(file) {}

  GraphDraft read(Remarks& remarks) {
    check_memory(8 * static_cast<double>(file_.content.size()), "this XML file");
    pugi::xml_document document;
    const auto parsed = document.load_buffer(file_.content.data(), file_.content.size(),
                                             pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) fail_at(parsed.offset, fmt::format("broken XML: {}", parsed.description()));
    read_root(document.document_element());
    for (const Element edge : edges_) read_edge(edge);
    if (directed_) builder_.mention_direction();
    if (!groups_.empty()) builder_.mention("groups flattened");
    return builder_.finish("GraphML", remarks);
  }

 private:
  [[noreturn]] void fail_at(std::ptrdiff_t offset, std::string_view cause) const {
    const auto before = std::string_view(file_.content).substr(0, offset);
    file_.fail(1 + std::count(before.begin(), before.end(), '\n'), cause);
  }

  [[noreturn]] void fail(Element element, std::string_view cause) const {
    fail_at(element.offset_debug(), cause);
  }

  void read_root(Element root) {
    if (tag_of(root) != "graphml") {
      fail(root, fmt::format("the XML is {}, not GraphML; export the graph as GraphML",
                             quote(root.name())));
    }
    Element graph;
    for (const Element child : root.children()) {
      if (tag_of(child) == "key") read_key(child);
      if (tag_of(child) != "graph") continue;
      if (graph) fail(child, "a second graph; keep one graph in a file");
      graph = child;
    }
    read_graph(graph, 0);
  }

  void read_key(Element key) {
    const std::string id = key.attribute("id").value();
    const std::string name = to_lower(key.attribute("attr.name").as_string(id.c_str()));
    names_[id] = name;
    const Element fallback = child_tagged(key, "default");
    if (name == "weight" && std::string_view(key.attribute("for").value()) != "node" && fallback) {
      default_weight_ = weight_in(fallback);
    }
  }

  // A key that was never declared goes by its id.
  std::string name_of(Element data) const {
    const auto found = names_.find(data.attribute("key").value());
    return found == names_.end() ? to_lower(data.attribute("key").value()) : found->second;
  }

  std::optional<double> weight_in(Element data) const {
    const std::string_view text = trim(data.text().get());
    const auto weight = parse_number(text);
    if (!weight && !text.empty()) fail(data, bad_weight(text));
    return weight;
  }

  void read_graph(Element graph, int depth) {
    if (depth > kMaxGraphNesting) {
      fail(graph, fmt::format("graphs nest past the limit of {} levels", kMaxGraphNesting));
    }
    const bool directed = std::string_view(graph.attribute("edgedefault").value()) == "directed";
    for (const Element child : graph.children()) {
      const std::string_view tag = tag_of(child);
      if (tag == "hyperedge") fail(child, "a hyperedge; an edge must join two nodes");
      if (tag == "edge") {
        edges_.push_back(child);
        directed_ = directed_ || child.attribute("directed").as_bool(directed);
      }
      if (tag != "node") continue;
      if (const Element inner = child_tagged(child, "graph")) {
        groups_.insert(id_in(child, "id"));
        read_graph(inner, depth + 1);
      } else {
        read_node(child);
      }
    }
  }

  void read_node(Element node) {
    const std::string id = id_in(node, "id");
    if (id.empty()) fail(node, "a node without an id");
    const auto agent = builder_.new_agent(id);
    if (!agent) fail(node, fmt::format("the node id {} is declared twice", quote(id)));
    for (const Element data : node.children()) {
      if (tag_of(data) != "data") continue;
      builder_.describe(*agent, name_of(data), text_in(data));
      read_yed_data(*agent, data);
    }
  }

  // yEd gives the top left corner, and its y grows downwards.
  void read_yed_data(AgentIndex agent, Element data) {
    if (const Element label = descendant_tagged(data, "NodeLabel")) {
      builder_.describe(agent, "name", text_in(label));
    }
    const Element box = descendant_tagged(data, "Geometry");
    const auto number = [box](const char* name) {
      return parse_number(box.attribute(name).value());
    };
    const auto x = number("x");
    const auto y = number("y");
    if (!x || !y) return;
    builder_.set_position(
        agent, {*x + number("width").value_or(0) / 2, -*y - number("height").value_or(0) / 2});
  }

  AgentIndex end_of(Element edge, const char* side) {
    const std::string id = id_in(edge, side);
    // A group is an agent only if an edge ends at it.
    if (groups_.contains(id)) return builder_.agent(id);
    const auto agent = builder_.known_agent(id);
    if (!agent) fail(edge, fmt::format("the edge's {} {} is not a declared node", side, quote(id)));
    return *agent;
  }

  void read_edge(Element edge) {
    std::optional<double> weight;
    for (const Element data : edge.children()) {
      if (tag_of(data) == "data" && name_of(data) == "weight") weight = weight_in(data);
    }
    const AgentIndex source = end_of(edge, "source");
    builder_.add_edge(source, end_of(edge, "target"), weight ? weight : default_weight_);
  }

  const TextFile& file_;
  DraftBuilder builder_;
  std::map<std::string, std::string> names_;
  std::set<std::string> groups_;
  std::vector<Element> edges_;  ///< Read last, since they may come before their nodes.
  std::optional<double> default_weight_;
  bool directed_ = false;
};

}  // namespace

GraphDraft read_graphml(const TextFile& file, Remarks& remarks) {
  return GraphmlReader(file).read(remarks);
}

}  // namespace gossipsim
