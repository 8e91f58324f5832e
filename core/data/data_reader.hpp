#pragma once

#include "core/data/data_options.hpp"
#include "core/data/dataset.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Reads a data file of any format and applies every option. Throws InputError, also for an option
/// that cannot apply to this file.
Dataset read_data(UnpackedFile file, const DataOptions& options, Remarks& remarks);
Dataset read_data(TextFile file, const DataOptions& options, Remarks& remarks);

}  // namespace gossipsim
