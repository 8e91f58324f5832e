#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// "auto", every format, and their synonyms.
inline std::vector<std::string> graph_format_names() {
  return {"auto",    "edge-list", "graphml",  "gml", "dot",  "matrix-market", "adjacency",
          "latency", "csv",       "edgelist", "mtx", "gexf", "pajek",         "node-link"};
}

/// Reads a graph in the named format, or with "auto" in the one that the content and then the name
/// suggest. Throws InputError where two formats fit, or an option does not fit the format.
GraphDraft read_graph_file(const TextFile& file, Remarks& remarks, std::string_view format = "auto",
                           const GraphTableOptions& options = {});
/// The same for a file that may also hold arrays.
GraphDraft read_any_graph(UnpackedFile file, Remarks& remarks, std::string_view format,
                          const GraphTableOptions& options);

}  // namespace gossipsim
