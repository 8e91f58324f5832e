#include "sim/settings/yaml_writer.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <yaml-cpp/emitter.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Whether some YAML reader would take the bare text for a number, a date or a truth value.
bool could_be_misread(const std::string& text) {
  if (text.empty() || (std::isalpha(static_cast<unsigned char>(text[0])) == 0 && text[0] != '/')) {
    return true;
  }
  const std::string lower = to_lower(text);
  return std::ranges::any_of(std::array{"true", "false", "yes", "no", "on", "off", "null"},
                             [&](const char* word) { return lower == word; });
}

void write_text(YAML::Emitter& out, const std::string& text) {
  if (could_be_misread(text)) out << YAML::DoubleQuoted;
  out << text;
}

void write(YAML::Emitter& out, const Node& node, bool on_one_line) {
  if (node.kind == Node::Kind::kNull) {
    out << YAML::Null;
  } else if (node.is_scalar() && node.is_text) {
    write_text(out, node.text);
  } else if (node.is_scalar()) {
    out << node.text;
  } else {
    if (on_one_line || std::ranges::all_of(node.items, &Node::is_scalar)) out << YAML::Flow;
    out << (node.is_map() ? YAML::BeginMap : YAML::BeginSeq);
    for (const Node& item : node.items) {
      if (node.is_map()) write_text(out, item.key);
      write(out, item, on_one_line);
    }
    out << (node.is_map() ? YAML::EndMap : YAML::EndSeq);
  }
}

}  // namespace

std::string to_yaml(const Node& node) {
  YAML::Emitter out;
  write(out, node, false);
  return std::string(out.c_str()) + "\n";
}

std::string to_inline_yaml(const Node& node) {
  YAML::Emitter out;
  write(out, node, true);
  return out.c_str();
}

}  // namespace gossipsim
