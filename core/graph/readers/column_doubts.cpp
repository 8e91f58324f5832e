// Which columns of an edge list are the ends.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/components.hpp"
#include "core/graph/readers/edge_doubts.hpp"
#include "core/graph/readers/id_columns.hpp"
#include "core/tables/cells.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kEndKeys =
    R"(set "topology.source" and "topology.target" to the columns of an edge's ends, )"
    R"(or "topology.columns" to what each holds, such as [_, source, target])";

// "New York Boston" and "a binds b" both put an agent outside the first two columns.
void refuse_agents_in_other_columns(const GraphDraft& draft, const EdgeColumns& columns,
                                    const FirstEdges& first, const TextFile& file) {
  std::map<std::string_view, std::size_t> other_words;
  for (const Cells& row : first.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (!columns.is_end(column) && !parse_number(row[column]))
        other_words.emplace(row[column], column);
    }
  }
  for (const std::string& id : draft.ids) {
    const auto word = other_words.find(id);
    if (word == other_words.end()) continue;
    file.fail(first.line,
              fmt::format("the agent {} is also in column {}; put ids with blanks in quotes, or {}",
                          quote(id), word->second + 1, kEndKeys));
  }
}

bool sources_count_up(const GraphDraft& draft) {
  return counts_up(draft.edges.size(), [&](std::size_t k, std::size_t n) {
    return draft.ids[draft.edges[k].a] == std::to_string(n);
  });
}

std::optional<Doubt> row_numbers(const GraphDraft& draft, const IdColumns& ends,
                                 const std::vector<Cells>& rows) {
  std::optional<GraphDraft> next = graph_from(rows, 1);
  if (!next || rows.size() < 3 || !sources_count_up(draft)) return {};
  // Small weights seldom make a simple graph with the targets, unless they are all the same.
  const IdColumns rival(*next);
  std::set<std::pair<AgentIndex, AgentIndex>> pairs;
  for (const auto [a, b] : next->edges) pairs.emplace(a, b);
  if (rival.loops > 0 || pairs.size() < rows.size() || rival.distinct[1] == 1 ||
      !parse_integer(rows[0][2]))
    return {};
  // The sources of a tree or a ring count up too. A ring has no loop, and repeats no target.
  const bool may_be_ring =
      ends.loops == 0 && (rows.size() < 10 || 4 * rival.distinct[0] > 3 * rows.size());
  if (draft.agents != draft.edges.size() + 1 && !may_be_ring)
    return Doubt{"column 1 may number the rows", true};
  Remarks unused;
  if (component_sizes(Graph(std::move(*next), unused)).size() > 1) return {};
  return Doubt{"column 1 is read as ids, but it may number the rows"};
}

bool may_be_transposed(const std::vector<Cells>& rows) {
  if (rows.size() != 2 || rows[0].size() < 3 || rows[0].size() != rows[1].size()) return false;
  std::vector<Cells> turned;
  for (std::size_t k = 0; k < rows[0].size(); ++k) turned.push_back({rows[0][k], rows[1][k]});
  const std::optional<GraphDraft> other = graph_from(turned, 0);
  return other && other->agents <= other->edges.size() + 1 && IdColumns(*other).loops == 0;
}

std::optional<Doubt> doubt_of_ends(const GraphDraft& draft, const std::vector<Cells>& rows) {
  const IdColumns ends(draft);
  if (auto found = row_numbers(draft, ends, rows)) return found;
  if (const auto rival =
          ends.distinct[0] > 1 ? rival_id_column(rows, 0, ends.overlap) : std::nullopt) {
    return Doubt{
        fmt::format("columns {} and {} share more ids than the first two, which may hold times",
                    *rival + 1, *rival + 2),
        ends.overlap == 0 && ends.has_gaps()};
  }
  const bool is_star = std::min(ends.distinct[0], ends.distinct[1]) == 1;
  if (ends.overlap == 0 && (!is_star || rows[0].size() > 4) && draft.edges.size() > 2)
    return Doubt{kNoSharedId};
  if (!may_be_transposed(rows)) return {};
  return Doubt{"read as two edges; if each column is one, transpose the file"};
}

}  // namespace

void refuse_transposed(const FirstEdges& first, const TextFile& file) {
  const auto is_long = [](const Cells& row) {
    const auto is_number = [](const std::string& cell) { return parse_number(cell).has_value(); };
    return row.size() > 4 && std::all_of(row.begin() + 1, row.end(), is_number);
  };
  if (first.rows.size() > 3 || !std::ranges::all_of(first.rows, is_long)) return;
  file.fail(first.line,
            fmt::format("so few rows of so many numbers may have an edge in each column; "
                        "transpose the file, or {}",
                        kEndKeys));
}

void doubt_ends(const GraphDraft& draft, const EdgeColumns& columns, const FirstEdges& first,
                const TextFile& file, Remarks& remarks) {
  refuse_agents_in_other_columns(draft, columns, first, file);
  if (const auto found = columns.is_end(0) ? doubt_of_ends(draft, first.rows) : std::nullopt)
    found->raise(file, first.line, kEndKeys, remarks);
}

}  // namespace gossipsim
