#pragma once

#include <optional>
#include <string>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

struct ContactOptions {
  std::string format = "auto";
  std::optional<double> duration;  ///< Of a contact whose row has only one time.
  bool repeats = false;
};

/// A changing graph, from a row for each contact or for each of its ends, in any order.
GraphDraft read_contacts(const TextFile& file, Remarks& remarks, const ContactOptions& options);

}  // namespace gossipsim
