#pragma once

#include "core/data/data_options.hpp"
#include "core/data/dataset.hpp"
#include "core/support/remarks.hpp"
#include "core/text/unpacking.hpp"

namespace gossipsim {

/// A NumPy or MATLAB matrix with an example in each row. The labels are one of its columns, another
/// array of the file, or in a file of their own.
Dataset read_array_data(const UnpackedFile& file, const DataOptions& options, Remarks& remarks);

}  // namespace gossipsim
