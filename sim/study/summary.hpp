#pragma once

#include <string>
#include <vector>

#include "sim/study/outcome.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// The content of summary.json.
std::string summarize(const Study& study, const std::vector<Outcome>& outcomes);

}  // namespace gossipsim
