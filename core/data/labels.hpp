#pragma once

#include "core/data/dataset.hpp"
#include "core/support/remarks.hpp"

namespace gossipsim {

/// Maps the larger of two label values to +1 and the other to −1. Throws InputError, without a
/// place, unless there are exactly two.
void make_labels_binary(Dataset& data, Remarks& remarks);

}  // namespace gossipsim
