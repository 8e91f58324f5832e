#include "core/graph/readers/positions.hpp"

#include <fmt/core.h>

#include "core/graph/id_table.hpp"
#include "core/graph/readers/rows.hpp"
#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kPositionsForm = "positions in rows of \"id x y\" or \"x y\"";

bool is_header(const RowCursor& row) {
  for (std::size_t column = 0; column < row.columns(); ++column) {
    const std::string word = to_lower(row.field(column));
    if (parse_number(word) || word == "nan" || word == "inf") return false;
  }
  return true;
}

void take_header(const RowCursor& row, const TextFile& file, Remarks& remarks) {
  const std::string_view x = row.field(row.columns() - 2);
  const std::string_view y = row.field(row.columns() - 1);
  const std::string first = to_lower(row.field(0));
  const bool misplaced_id = to_lower(x) == "id" || to_lower(y) == "id";
  if (misplaced_id || (row.columns() == 3 && (first == "x" || first == "y"))) {
    row.fail(fmt::format("the header names other columns; expected {}", kPositionsForm));
  }
  remarks.notes.push_back(
      fmt::format("{}: took the column {} as x and {} as y", file.name, quote(x), quote(y)));
}

}  // namespace

GraphDraft read_positions(const TextFile& file, Remarks& remarks) {
  RowCursor row(file, kPositionsForm);
  bool more = row.next();
  if (more && is_header(row)) {
    take_header(row, file, remarks);
    more = row.next();
  }
  if (!more) throw InputError(fmt::format("{}: no agents; expected {}", file.name, kPositionsForm));
  GraphDraft draft;
  IdTable ids;
  for (; more; more = row.next()) {
    if (row.columns() == 3 && ids.intern(row.id(0)) != draft.agents) {
      row.fail(fmt::format("agent {} already has a position", quote(row.id(0))));
    }
    draft.positions.push_back(
        {row.number(row.columns() - 2, "coordinate"), row.number(row.columns() - 1, "coordinate")});
    ++draft.agents;
  }
  draft.ids = ids.release();
  return draft;
}

}  // namespace gossipsim
