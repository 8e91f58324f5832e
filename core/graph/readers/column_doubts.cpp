// Which columns of an edge list are the ends. The rule: an edge's two ends are of one kind, so
// their columns share ids, and share more than any two others do.

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/components.hpp"
#include "core/graph/id_table.hpp"
#include "core/graph/readers/edge_doubts.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kEndKeys =
    R"(set "topology.source" and "topology.target" to the columns of an edge's ends)";

// The graph that two columns make.
struct ColumnPair {
  std::size_t agents = 0;
  std::array<std::size_t, 2> distinct{};  // In each column.
  bool has_loop = false;

  ColumnPair(std::span<const Edge> edges, std::size_t count) : agents(count) {
    std::array seen{std::vector<bool>(count), std::vector<bool>(count)};
    for (const auto [a, b] : edges) {
      seen[0][a] = seen[1][b] = true;
      has_loop = has_loop || a == b;
    }
    for (const std::size_t side : {0, 1}) distinct[side] = std::ranges::count(seen[side], true);
  }

  // The share of the agents that are in both columns.
  double overlap() const {
    return static_cast<double>(distinct[0] + distinct[1] - agents) / static_cast<double>(agents);
  }
};

// Nothing unless that column and the next hold only what may be ids.
std::optional<GraphDraft> graph_from(const std::vector<Cells>& rows, std::size_t column) {
  const auto is_id = [](const std::string& cell) {
    return parse_integer(cell) || (!parse_number(cell) && !is_absent(cell));
  };
  IdTable ids;
  GraphDraft draft;
  for (const Cells& row : rows) {
    if (row.size() < column + 2 || !is_id(row[column]) || !is_id(row[column + 1])) return {};
    draft.edges.push_back({ids.intern(row[column]), ids.intern(row[column + 1])});
  }
  draft.agents = ids.size();
  return draft;
}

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
  const std::size_t base = draft.ids[draft.edges[0].a] == "1" ? 1 : 0;
  for (std::size_t k = 0; k < draft.edges.size(); ++k) {
    if (draft.ids[draft.edges[k].a] != std::to_string(base + k)) return false;
  }
  return true;
}

// As agents are numbered, and times seldom are.
bool ids_leave_no_gap(const GraphDraft& draft) {
  return std::ranges::all_of(draft.ids, [&](const std::string& id) {
    return std::cmp_less_equal(parse_integer(id).value_or(0), draft.agents);
  });
}

class EndDoubts {
 public:
  EndDoubts(const GraphDraft& draft, const FirstEdges& first, const TextFile& file,
            Remarks& remarks)
      : draft_(draft),
        first_(first),
        file_(file),
        remarks_(remarks),
        ends_(draft.edges, draft.agents) {}

  // Each rule says whether it has spoken.
  bool row_numbers() {
    std::optional<GraphDraft> next = graph_from(first_.rows, 1);
    if (!next || first_.rows.size() < 3 || !sources_count_up(draft_)) return false;
    // Small weights seldom make a simple graph with the targets, unless they are all the same.
    const ColumnPair rival(next->edges, next->agents);
    std::set<std::pair<AgentIndex, AgentIndex>> pairs;
    for (const auto [a, b] : next->edges) pairs.emplace(a, b);
    if (rival.has_loop || pairs.size() < first_.rows.size() || rival.distinct[1] == 1 ||
        !parse_integer(first_.rows[0][2]))
      return false;
    // The sources of a tree or a ring count up too. A ring has no loop, and repeats no target.
    const std::size_t rows = first_.rows.size();
    const bool may_be_ring = !ends_.has_loop && (rows < 10 || 4 * rival.distinct[0] > 3 * rows);
    if (draft_.agents != draft_.edges.size() + 1 && !may_be_ring)
      refuse("column 1 may number the rows");
    Remarks unused;
    return component_sizes(Graph(std::move(*next), unused)).size() == 1 &&
           warn("column 1 is read as ids, but it may number the rows");
  }

  bool rival_columns() {
    const std::optional<GraphDraft> own = graph_from(first_.rows, 0);
    if (!own || ends_.distinct[0] == 1) return false;
    const double to_beat = std::max(ColumnPair(own->edges, own->agents).overlap(), ends_.overlap());
    for (std::size_t column = 1; column < 4; ++column) {
      const std::optional<GraphDraft> other = graph_from(first_.rows, column);
      if (!other) continue;
      const ColumnPair rival(other->edges, other->agents);
      if (rival.has_loop || rival.overlap() < 0.25 || rival.overlap() <= to_beat) continue;
      const std::string doubt =
          fmt::format("columns {} and {} share more ids than the first two, which may hold times",
                      column + 1, column + 2);
      if (ends_.overlap() == 0 && !ids_leave_no_gap(draft_)) refuse(doubt);
      return warn(doubt);
    }
    return false;
  }

  bool no_shared_id() {
    const bool is_star = std::min(ends_.distinct[0], ends_.distinct[1]) == 1;
    return ends_.overlap() == 0 && (!is_star || first_.rows[0].size() > 4) &&
           draft_.edges.size() > 2 &&
           warn("the two columns of ids share none, which is right only for a bipartite graph");
  }

  bool transposed() {
    const std::vector<Cells>& rows = first_.rows;
    if (rows.size() != 2 || rows[0].size() < 3 || rows[0].size() != rows[1].size()) return false;
    std::vector<Cells> turned;
    for (std::size_t k = 0; k < rows[0].size(); ++k) turned.push_back({rows[0][k], rows[1][k]});
    const std::optional<GraphDraft> other = graph_from(turned, 0);
    return other && other->agents <= other->edges.size() + 1 &&
           !ColumnPair(other->edges, other->agents).has_loop &&
           warn("read as two edges; if each column is one, transpose the file");
  }

 private:
  [[noreturn]] void refuse(std::string_view doubt) const {
    file_.fail(first_.line, fmt::format("{}; {}", doubt, kEndKeys));
  }

  bool warn(std::string_view doubt) {
    remarks_.warnings.push_back(
        fmt::format("{}:{}: {}; {}", file_.name, first_.line, doubt, kEndKeys));
    return true;
  }

  const GraphDraft& draft_;
  const FirstEdges& first_;
  const TextFile& file_;
  Remarks& remarks_;
  ColumnPair ends_;
};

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
  if (!columns.is_end(0)) return;
  EndDoubts doubts(draft, first, file, remarks);
  for (const auto rule : {&EndDoubts::row_numbers, &EndDoubts::rival_columns,
                          &EndDoubts::no_shared_id, &EndDoubts::transposed}) {
    if ((doubts.*rule)()) return;
  }
}

}  // namespace gossipsim
