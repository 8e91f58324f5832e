#include "core/graph/readers/edge_columns.hpp"

#include <algorithm>
#include <array>

#include "core/graph/readers/edge_doubts.hpp"
#include "core/support/error.hpp"
#include "core/tables/roles.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Here `header: true` means that the first row is no edge, and a title is enough for that.
TableTop top_of_list(const RowCursor& start, const GraphTableOptions& options, Remarks& remarks) {
  HeaderClues clues{RowContent::kIds, options.header == false ? options.header : std::nullopt,
                    options.columns};
  for (const auto& choice : {options.source, options.target, options.weight}) {
    if (choice && options.columns.empty()) clues.chosen_columns.push_back(*choice);
  }
  TableTop top = find_top(start, clues, remarks);
  const bool may_have_size = !options.source && options.columns.empty();
  if (!top.above.empty() || !options.header.value_or(may_have_size && starts_with_size(start)))
    return top;
  clues.header = true;
  top = find_top(start, clues, remarks);
  if (top.above.empty() || !parse_number(top.above[0][0])) return top;
  top.names = options.columns;
  top.header_line = 0;
  top.titles = 1;
  return top;
}

std::optional<std::size_t> weight_column(const EdgeColumns& columns, RowCursor first) {
  const Cells& names = columns.top.names;
  if (const auto named = column_for(Role::kWeight, names)) return named;
  if (!first.next() || !first.number(2) || std::max(columns.source, columns.target) > 1) return {};
  if (names.size() != 3)
    return names.size() == 2 && columns.top.header_line > 0 && first.delimiter() == kBlankRuns
               ? std::optional(2)
               : std::nullopt;
  const auto is_third = [&](Role role) { return has_role(names[2], role); };
  constexpr std::array kOthers{Role::kId, Role::kRowNumber, Role::kTime, Role::kLabel, Role::kType};
  if (names[2].empty() || names[2] == "_" || std::ranges::any_of(kOthers, is_third)) return {};
  return 2;
}

}  // namespace

EdgeColumns find_edge_columns(const TextFile& file, const GraphTableOptions& options,
                              Remarks& remarks) {
  const auto fail = [&](const char* cause) { throw InputError(file.name + ": " + cause); };
  if (options.source.has_value() != options.target.has_value())
    fail("give both `source` and `target`, or neither");
  EdgeColumns columns{top_of_list(RowCursor(file), options, remarks)};
  if (!RowCursor(columns.top.start).next()) fail("no edges; expected an edge list");
  const ColumnNames names = columns.top.column_names();
  auto ends = named_ends(names.names);
  if (!ends) ends = lettered_ends(names.names);
  if (options.source && options.target)
    ends = {names.find(*options.source, "source", file),
            names.find(*options.target, "target", file)};
  if (!ends && !options.columns.empty()) fail("`columns` must name a source and a target");
  columns.ends_are_named = ends.has_value();
  // pandas puts its row numbers under an empty name.
  if (!ends && names.names.size() > 2 && names.names[0].empty()) ends = {1, 2};
  columns.source = ends ? (*ends)[0] : 0;
  columns.target = ends ? (*ends)[1] : 1;
  columns.weight = weight_column(columns, columns.top.start);
  columns.type = column_for(Role::kType, names.names);
  for (auto* column : {&columns.weight, &columns.type}) {
    if (options.source && columns.is_end(*column)) column->reset();
  }
  if (options.weight)
    columns.weight = names.find(*options.weight, options.attribute ? "attribute" : "weight", file);
  if (columns.source == columns.target || (options.weight && columns.is_end(columns.weight)))
    fail("`source`, `target` and `weight` must be different columns");
  return columns;
}

}  // namespace gossipsim
