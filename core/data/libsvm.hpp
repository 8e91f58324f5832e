#pragma once

#include "core/data/dataset.hpp"
#include "core/support/remarks.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Reads rows of the form "label [qid:N] index:value ... [# comment]". Indices come in any order
/// and count from 1, or from 0 if any is 0. Throws InputError for anything else.
Dataset read_libsvm(const TextFile& file, Remarks& remarks);

}  // namespace gossipsim
