#pragma once
// An edge list declares no agents, so a slip in an id changes the graph and breaks no rule.

#include <cstddef>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

struct RowForm {
  char delimiter;
  std::size_t width;
  std::size_t first_line;
};

/// A comment may be an edge if it starts with an agent's id, or stands among the edges and has
/// their form.
void warn_of_hidden_rows(const GraphDraft& draft, const TextFile& file, RowForm form,
                         Remarks& remarks);

/// Names that differ only in letter case, Unicode form, blanks or a final point.
void warn_of_similar_ids(const GraphDraft& draft, const TextFile& file, Remarks& remarks);

}  // namespace gossipsim
