#include "core/graph/readers/foreign_formats.hpp"

#include <array>
#include <cstdint>
#include <filesystem>
#include <string_view>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

struct Signature {
  std::string_view text;
  const char* format;
};

constexpr std::array<Signature, 8> kOpenings{{{"*node data", "NetDraw's VNA"},
                                              {"nodedef>", "GDF"},
                                              {"dl n=", "UCINET's DL"},
                                              {"dl n =", "UCINET's DL"},
                                              {"(tlp ", "Tulip's format"},
                                              {"leda.graph", "LEDA's format"},
                                              {">>graph6<<", "graph6"},
                                              {">>sparse6<<", "sparse6"}}};

constexpr std::array<Signature, 6> kEndings{{{".adjlist", "an adjacency list"},
                                             {".g6", "graph6"},
                                             {".s6", "sparse6"},
                                             {".lgl", "LGL"},
                                             {".sif", "Cytoscape's SIF"},
                                             {".tgf", "TGF"}}};

// Comments that start with "c", and then a line such as "p edge 5 7".
bool opens_like_dimacs(LineCursor lines) {
  while ((lines.text() == "c" || lines.text().starts_with("c ")) && lines.next()) {
  }
  std::string_view rest = lines.text();
  return take_word(rest) == "p" && !parse_number(take_word(rest)) &&
         parse_integer(take_word(rest)) && parse_integer(take_word(rest)) && lines.next() &&
         lines.text().size() > 1 && lines.text()[1] == ' ' &&
         std::string_view("acen").find(lines.text()[0]) != std::string_view::npos;
}

// A line for each node, a lone "#", and then edges between those nodes.
bool opens_like_tgf(LineCursor lines) {
  std::int64_t nodes = 0;
  while (lines.text() != "#") {
    std::string_view rest = lines.text();
    if (take_word(rest) != std::to_string(++nodes) || !lines.next()) return false;
  }
  const auto is_node = [nodes](std::string_view word) {
    const std::int64_t id = parse_integer(word).value_or(0);
    return id >= 1 && id <= nodes && word == std::to_string(id);
  };
  std::string_view edge = lines.next() ? lines.text() : "";
  const std::string_view source = take_word(edge);
  return is_node(source) && is_node(take_word(edge));
}

// NetworkX heads its adjacency lists, but not its edge lists, with the command and the time.
bool opens_like_adjacency_list(LineCursor lines) {
  return lines.next() && lines.text().starts_with('#') && lines.next() &&
         lines.text().starts_with("# GMT ");
}

const char* foreign_format(const TextFile& file) {
  if (opens_like_adjacency_list(LineCursor(file.content))) return "an adjacency list";
  LineCursor lines(file.content);
  lines.next_past("%");
  const std::string first = to_lower(lines.text().substr(0, 100));
  for (const Signature& opening : kOpenings) {
    if (first.starts_with(opening.text)) return opening.format;
  }
  if (opens_like_dimacs(lines)) return "DIMACS";
  if (opens_like_tgf(lines)) return "TGF";
  const std::string own_ending = name_ending(file);
  for (const Signature& ending : kEndings) {
    if (own_ending == ending.text) return ending.format;
  }
  return nullptr;
}

}  // namespace

std::string name_ending(const TextFile& file) {
  std::filesystem::path name = to_lower(file.member.empty() ? file.name : file.member);
  for (const char* packed : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.extension() == packed) name.replace_extension();
  }
  return name.extension().string();
}

void refuse_foreign_format(const TextFile& file) {
  const char* format = foreign_format(file);
  if (format == nullptr) return;
  throw InputError(
      fmt::format(R"({}: this looks like {}, which is not read; save the graph as GraphML or an )"
                  R"(edge list (if it is one, set "topology.format" to edge-list))",
                  file.name, format));
}

}  // namespace gossipsim
