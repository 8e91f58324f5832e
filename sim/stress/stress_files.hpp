#pragma once

#include <string>
#include <vector>

#include "sim/storage/destination.hpp"
#include "sim/stress/finding.hpp"

namespace gossipsim::stress {

/// The cells of stress.csv, with its header first.
std::vector<std::vector<std::string>> table_of(const std::vector<Finding>& findings);

/// All of a stress folder but its report and figures.
FileSet files_of(const std::vector<Finding>& findings, const Sweep& sweep, const Remarks& remarks);

}  // namespace gossipsim::stress
