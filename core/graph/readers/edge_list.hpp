#pragma once

#include <optional>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// A row for each edge: two ids, then perhaps a weight and other columns. `header` says whether the
/// first row is something other than an edge; without it, the file decides.
GraphDraft read_edge_list(const TextFile& file, Remarks& remarks,
                          std::optional<bool> header = std::nullopt);

/// The first word of a KONECT file's first line (`sym`, `asym` or `bip`); empty for other files.
std::string konect_kind(const TextFile& file);

}  // namespace gossipsim
