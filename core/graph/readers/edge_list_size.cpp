#include "core/graph/readers/edge_list_size.hpp"

#include <functional>
#include <string_view>
#include <unordered_set>

#include <fmt/core.h>

#include "core/graph/id_table.hpp"
#include "core/graph/limits.hpp"
#include "core/graph/readers/rows.hpp"
#include "core/support/error.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

// Ids are sampled by their hash, so repeats do not count. At ten million the error is about 0.5%.
constexpr std::size_t kIdsPerSample = 256;

std::size_t count_rows(const TextFile& file) {
  std::size_t rows = 0;
  for (LineCursor lines(file.content); lines.next_past(kCommentMarks);) ++rows;
  return rows;
}

void check_estimated_ids(const TextFile& file, const EdgeColumns& columns) {
  std::unordered_set<std::size_t> sample;
  for (RowCursor row(file); row.next();) {
    for (const std::size_t column : {columns.source, columns.target}) {
      const std::size_t hash = std::hash<std::string_view>()(row.cell(column));
      if (hash % kIdsPerSample != 0 || !sample.insert(hash).second) continue;
      const std::size_t ids = sample.size() * kIdsPerSample;
      if (ids > kMaxAgents) {
        throw InputError(
            fmt::format("{}: its ids are past the limit of {} agents", file.name, kMaxAgents));
      }
      IdTable::check_room(ids);
    }
  }
}

}  // namespace

void check_edge_list_size(const TextFile& file, const EdgeColumns& columns) {
  const std::size_t rows = count_rows(file);
  check_graph_size(0, static_cast<double>(rows) - static_cast<double>(columns.above.size()));
  const std::size_t most_ids = 2 * rows;
  if (most_ids > kMaxAgents || IdTable::bytes_for(most_ids) > memory_budget())
    check_estimated_ids(file, columns);
}

}  // namespace gossipsim
