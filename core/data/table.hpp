#pragma once

#include "core/data/data_options.hpp"
#include "core/data/dataset.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Reads a CSV, TSV or whitespace table, and notes how it was understood. Throws InputError if it
/// is malformed or can be read in two ways.
Dataset read_table(const TextFile& file, Remarks& remarks, const DataOptions& options = {});

}  // namespace gossipsim
