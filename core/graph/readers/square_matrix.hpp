#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

struct SquareMatrix {
  std::size_t size = 0;
  std::vector<double> entries;     ///< Row by row; not a number where a cell is missing.
  std::vector<std::string> names;  ///< One per row, all different; or empty.

  double at(std::size_t row, std::size_t column) const { return entries[row * size + column]; }
};

/// A full table, with or without names above and beside it. `header` says which, where names that
/// are numbers leave it open.
SquareMatrix read_square_matrix(const TextFile& file, std::optional<bool> header = std::nullopt);

/// The same, or an array of NumPy or MATLAB.
SquareMatrix read_square_matrix(UnpackedFile file, std::optional<bool> header,
                                const std::optional<std::string>& array, Remarks& remarks);

/// A negative entry is a weight in an adjacency matrix, and stands for no link among latencies.
enum class MatrixMeaning { kUnstated, kAdjacency, kLatency };

MatrixMeaning matrix_meaning(std::string_view format);

/// What an entry of that row, from 0, says of a link; 0 for none.
double link_weight(double entry, MatrixMeaning meaning, const TextFile& file, std::size_t row);

/// Joins two agents if the entry in either direction is neither zero nor missing. If
/// `directed`, each such entry is a link from its row to its column.
GraphDraft read_matrix_graph(const TextFile& file, MatrixMeaning meaning, Remarks& remarks,
                             std::optional<bool> header = std::nullopt, bool directed = false);

}  // namespace gossipsim
