#pragma once

#include <filesystem>

#include "sim/storage/destination.hpp"
#include "sim/storage/journal.hpp"
#include "sim/storage/saved_plan.hpp"

namespace gossipsim {

/// Writes every data file of a results folder from the runs that the journal has, in their fixed
/// order.
Summary write_result_files(const SavedPlan& saved, JournalReader& journal,
                           const std::filesystem::path& folder);
/// The same in memory, without traces.
Summary write_result_files(const Plan& plan, RunStore& runs, FileSet& files);

}  // namespace gossipsim
