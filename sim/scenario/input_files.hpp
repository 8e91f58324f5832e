#pragma once
// Every file that a scenario names is read here. A live page has its own version of these.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/readers/square_matrix.hpp"
#include "core/tables/columns.hpp"
#include "sim/scenario/data.hpp"

namespace gossipsim {

/// With `attribute`, that stands in the weights' place.
GraphDraft read_topology_file(const Node& topology, const std::optional<ColumnChoice>& attribute,
                              Remarks& remarks);
/// Rows of "x y" or "id x y", also as an array.
GraphDraft read_positions_file(const Node& topology, Remarks& remarks);
GraphDraft read_contacts_file(const Node& topology, Remarks& remarks);
SquareMatrix read_delay_file(const Node& delay, Remarks& remarks);

/// What a file of test rows is read by, beside the keys that it has from the training rows.
struct TestFile {
  const Node& own_keys;
  const Dataset& training;
};

/// Without the transforms. `owner` is the column that says who holds each row, and `test` is null
/// for the training rows.
Dataset read_data_file(const Node& data, Labels labels, const std::optional<ColumnChoice>& owner,
                       const TestFile* test, Remarks& remarks);
/// An id for each of so many rows.
std::vector<std::string> read_owners_file(const Node& path, std::size_t rows, Remarks& remarks);

}  // namespace gossipsim
