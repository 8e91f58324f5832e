#pragma once

#include <filesystem>

#include "sim/storage/journal.hpp"
#include "sim/storage/saved_plan.hpp"

namespace gossipsim {

/// Puts the runs of a finished study back into a journal. Its tables hold every number exactly, so
/// it can grow without making them again. Throws InputError if they are not as they were written.
void restore_runs(const SavedResults& results, const std::filesystem::path& folder,
                  const std::filesystem::path& scratch, JournalWriter& journal);

}  // namespace gossipsim
