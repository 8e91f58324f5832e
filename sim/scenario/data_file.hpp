#pragma once

#include "sim/scenario/data.hpp"

namespace gossipsim {

/// The `file` type of `data`.
Variant data_file_declaration();
/// Without the transforms. A file of test rows has `training`; else that is null.
Dataset load_data_file(const Node& node, Labels labels, const Dataset* training, Remarks& remarks);

}  // namespace gossipsim
