#pragma once

#include <array>
#include <filesystem>

#include "sim/results/journal.hpp"
#include "sim/results/plan.hpp"

namespace gossipsim {

inline constexpr std::array kGraphStatistics{"agents",
                                             "edges",
                                             "min_degree",
                                             "mean_degree",
                                             "max_degree",
                                             "diameter",
                                             "algebraic_connectivity"};

/// Writes every data file of a results folder from the runs that the journal has, in their fixed
/// order. Returns the summary.
Json write_result_files(const Plan& plan, JournalReader& journal,
                        const std::filesystem::path& folder);

}  // namespace gossipsim
