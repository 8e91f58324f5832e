#pragma once

#include "core/data/data_options.hpp"
#include "core/data/dataset.hpp"
#include "core/support/remarks.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Whether one of the first lines is a label and index:value pairs.
bool looks_like_libsvm(const TextFile& file);

/// Reads rows of the form "label [qid:N] index:value ... [# comment]". Indices come in any order
/// and count from 1, or from 0 if any is 0. Throws InputError for anything else.
Dataset read_libsvm(const TextFile& file, Remarks& remarks, const DataOptions& options = {});

}  // namespace gossipsim
