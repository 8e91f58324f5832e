#include "core/graph/readers/edge_doubts.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kHeaderKey =
    R"(set "topology.header" to true to skip it, or to false if it is an edge)";

// Two words that never return may be column names whatever they say.
bool starts_with_stray_words(const GraphDraft& draft) {
  if (draft.edges.size() < 2 || draft.edges[0].b != 1) return false;
  if (parse_number(draft.ids[0]) || parse_number(draft.ids[1])) return false;
  return std::all_of(draft.edges.begin() + 1, draft.edges.end(),
                     [](Edge edge) { return std::min(edge.a, edge.b) > 1; });
}

// "agents edges", or Matrix Market's "agents agents edges".
bool may_start_with_counts(const GraphDraft& draft, const std::vector<std::string>& cells) {
  const auto agents = parse_integer(cells[0]);
  const bool shaped = cells.size() == 2 || (cells.size() == 3 && cells[0] == cells[1]);
  if (!agents || !shaped || cells.back() != std::to_string(draft.edges.size() - 1)) return false;
  std::vector<bool> used(draft.agents);
  for (std::size_t i = 1; i < draft.edges.size(); ++i) {
    used[draft.edges[i].a] = true;
    used[draft.edges[i].b] = true;
  }
  return std::count(used.begin(), used.end(), true) == *agents;
}

bool names_coordinates(const std::vector<std::string>& header) {
  return header.size() == 3 && plain_name(header[1]) == "x" && plain_name(header[2]) == "y";
}

void warn_of_hidden_rows(const GraphDraft& draft, const TextFile& file, Remarks& remarks) {
  const auto is_hidden = [](const std::string& id) { return id[0] == '#' || id[0] == '%'; };
  const auto hidden = std::find_if(draft.ids.begin(), draft.ids.end(), is_hidden);
  if (hidden != draft.ids.end() && file.content.find('\n' + *hidden) != std::string::npos) {
    remarks.warnings.push_back(
        fmt::format("{}: rows that start with the id {} are taken for comments; put it in quotes",
                    file.name, quote(*hidden)));
  }
}

}  // namespace

void raise_doubts(const GraphDraft& draft, const EdgeColumns& columns, const FirstEdge& first,
                  const TextFile& file, Remarks& remarks) {
  const auto is_agent = [&](const std::string& id) {
    return !parse_number(id) &&
           std::find(draft.ids.begin(), draft.ids.end(), id) != draft.ids.end();
  };
  for (const auto& cells : columns.above) {
    const auto ends = cells.begin() + std::min<std::ptrdiff_t>(2, std::ssize(cells));
    if (const auto agent = std::find_if(cells.begin(), ends, is_agent); agent != ends) {
      file.fail(first.line, fmt::format("{} in a header or title above is also an agent; {}",
                                        quote(*agent), kHeaderKey));
    }
  }
  if (columns.has_header && names_coordinates(columns.above.back())) {
    file.fail(first.line,
              R"(these are positions; use {type: geometric, positions: FILE, radius: R})");
  }
  warn_of_hidden_rows(draft, file, remarks);
  if (columns.has_header) return;
  if (may_start_with_counts(draft, first.cells)) {
    file.fail(first.line, fmt::format("this row may count the agents and edges; {}", kHeaderKey));
  }
  if (starts_with_stray_words(draft)) {
    remarks.warnings.push_back(fmt::format("{}:{}: read as an edge, but it may be a header; {}",
                                           file.name, first.line, kHeaderKey));
  }
}

}  // namespace gossipsim
