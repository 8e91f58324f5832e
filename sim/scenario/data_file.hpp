#pragma once

#include "sim/scenario/data.hpp"

namespace gossipsim {

/// The `file` type of `data`.
Variant data_file_declaration();
Dataset load_data_file(const Node& node, Labels labels, Remarks& remarks);

}  // namespace gossipsim
