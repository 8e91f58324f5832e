#include "core/graph/readers/edge_choices.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// A name that the user gives marks the header better than any guess.
std::optional<EdgeColumns> header_with_name(const RowCursor& start, const std::string& name) {
  const std::vector<Cells> rows = first_rows(start, kMostRowsAboveEdges + 1);
  const auto is_name = [&](const std::string& cell) { return to_lower(cell) == to_lower(name); };
  for (std::size_t at = 0; at + 1 < rows.size(); ++at) {
    if (is_divided_title(rows, at, start.delimiter())) continue;
    if (std::any_of(rows[at].begin(), rows[at].end(), is_name))
      return EdgeColumns{.above = {rows.begin(), rows.begin() + at + 1}, .has_header = true};
  }
  return std::nullopt;
}

EdgeColumns top_of_list(const RowCursor& start, const GraphTableOptions& options) {
  EdgeColumns found = find_edge_columns(start, options.header);
  if (found.ends_are_named || options.header == false) return found;
  for (const auto& choice : {options.source, options.target, options.weight}) {
    if (!choice || choice->number > 0) continue;
    auto marked = header_with_name(start, choice->name);
    if (marked && marked->above != found.above) return *std::move(marked);
  }
  return found;
}

}  // namespace

EdgeColumns choose_edge_columns(const TextFile& file, const RowCursor& start,
                                const GraphTableOptions& options) {
  if (options.source.has_value() != options.target.has_value())
    throw InputError(file.name + ": give both `source` and `target`, or neither");
  EdgeColumns columns = top_of_list(start, options);
  if (options.edge_list_key() == nullptr) return columns;
  const std::vector<Cells> rows = first_rows(start, columns.above.size() + 1);
  if (rows.size() == columns.above.size()) return columns;
  const ColumnNames names{columns.header(), std::max(columns.header().size(), rows.back().size())};
  if (options.source && options.target) {
    columns.source = names.find(*options.source, "source", file);
    columns.target = names.find(*options.target, "target", file);
    columns.ends_are_named = true;
    if (columns.has_header) find_other_columns(columns, rows.back());
    if (columns.is_end(columns.weight)) columns.weight.reset();
    if (columns.is_end(columns.type)) columns.type.reset();
  }
  if (options.weight)
    columns.weight = names.find(*options.weight, options.attribute ? "attribute" : "weight", file);
  if (columns.source == columns.target || (options.weight && columns.is_end(columns.weight)))
    throw InputError(file.name + ": `source`, `target` and `weight` must be different columns");
  return columns;
}

}  // namespace gossipsim
