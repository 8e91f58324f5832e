#include "core/graph/readers/edge_list.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/graph/id_table.hpp"
#include "core/graph/limits.hpp"
#include "core/graph/readers/rows.hpp"
#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kForm = "an edge list with rows of \"id id\" or \"id id weight\"";
constexpr std::string_view kHeader = "this looks like a header row; put # in front of it";

// These formats declare themselves in a comment, and their rows would pass for edges.
void refuse_banner(const TextFile& file) {
  LineCursor lines(file.content);
  if (!lines.next() || !lines.text().starts_with('%')) return;
  std::string_view rest = lines.text();
  while (rest.starts_with('%')) rest.remove_prefix(1);
  const std::string word = to_lower(take_word(rest));
  if (word == "matrixmarket") {
    file.fail(lines.number(), fmt::format("this is a Matrix Market file; expected {}", kForm));
  }
  if (word == "bip") {
    file.fail(lines.number(),
              "a bipartite KONECT file numbers each column on its own; give the two sides "
              "different ids and remove this line");
  }
}

bool names_columns(const RowCursor& row) {
  constexpr std::array<std::array<std::string_view, 2>, 7> kNames{{{"source", "target"},
                                                                   {"source", "destination"},
                                                                   {"src", "dst"},
                                                                   {"src", "dest"},
                                                                   {"from", "to"},
                                                                   {"fromnodeid", "tonodeid"},
                                                                   {"start", "end"}}};
  const std::string first = to_lower(row.field(0));
  const std::string second = to_lower(row.field(1));
  return (row.columns() == 3 && to_lower(row.field(2)) == "weight") ||
         std::any_of(kNames.begin(), kNames.end(),
                     [&](const auto& names) { return names[0] == first && names[1] == second; });
}

// Two words that never return, above other rows, are column names whatever they say.
bool starts_with_stray_words(const GraphDraft& draft) {
  if (draft.edges.size() < 2 || draft.edges[0].b != 1) return false;
  if (parse_number(draft.ids[0]) || parse_number(draft.ids[1])) return false;
  return std::all_of(draft.edges.begin() + 1, draft.edges.end(),
                     [](Edge edge) { return std::min(edge.a, edge.b) > 1; });
}

bool is_number(const std::string& id) { return parse_number(id).has_value(); }

// Larger matrices have too many columns to pass for edges, and a smaller one reads the same.
bool is_three_by_three_matrix(const GraphDraft& draft) {
  if (draft.weights.size() != 3) return false;
  const auto is_bit = [](const std::string& id) { return id == "0" || id == "1"; };
  return std::all_of(draft.ids.begin(), draft.ids.end(), is_bit) ||
         (draft.ids[draft.edges[0].a] == "0" && draft.ids[draft.edges[1].b] == "0" &&
          draft.weights[2] == 0);
}

// "agents edges" on top cannot be told from an edge, so a match earns only a warning.
bool may_start_with_counts(const GraphDraft& draft) {
  const auto agents = parse_integer(draft.ids[draft.edges[0].a]);
  if (!agents || draft.ids[draft.edges[0].b] != std::to_string(draft.edges.size() - 1))
    return false;
  std::vector<bool> used(draft.agents);
  for (std::size_t i = 1; i < draft.edges.size(); ++i) {
    used[draft.edges[i].a] = true;
    used[draft.edges[i].b] = true;
  }
  return std::count(used.begin(), used.end(), true) == *agents;
}

void check_whole(const GraphDraft& draft, const TextFile& file, std::size_t first_line,
                 Remarks& remarks) {
  if (is_three_by_three_matrix(draft)) {
    file.fail(first_line, fmt::format("this looks like an adjacency matrix; expected {}", kForm));
  }
  const auto warn = [&](std::string_view doubt) {
    remarks.warnings.push_back(fmt::format("{}:{}: read as an edge; if it {}, put # in front of it",
                                           file.name, first_line, doubt));
  };
  if (starts_with_stray_words(draft)) {
    if (std::all_of(draft.ids.begin() + 2, draft.ids.end(), is_number)) {
      file.fail(first_line, kHeader);
    }
    warn("is a header row");
  }
  if (may_start_with_counts(draft)) warn("counts the agents and edges");
}

}  // namespace

GraphDraft read_edge_list(const TextFile& file, Remarks& remarks) {
  refuse_banner(file);
  RowCursor row(file, kForm);
  if (!row.next()) throw InputError(fmt::format("{}: no edges; expected {}", file.name, kForm));
  if (names_columns(row)) row.fail(kHeader);
  const std::size_t first_line = row.line();
  GraphDraft draft;
  IdTable ids;
  do {
    if (draft.edges.size() == kMaxEdges) {
      row.fail(fmt::format("more than the limit of {} edges", kMaxEdges));
    }
    draft.edges.push_back({ids.intern(row.id(0)), ids.intern(row.id(1))});
    if (row.columns() == 3) draft.weights.push_back(row.number(2, "weight"));
  } while (row.next());
  draft.agents = ids.size();
  draft.ids = ids.release();
  check_whole(draft, file, first_line, remarks);
  return draft;
}

}  // namespace gossipsim
