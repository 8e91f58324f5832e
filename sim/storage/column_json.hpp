#pragma once
// The table of columns and the targets, as summary.json has them.

#include <string>
#include <vector>

#include "sim/measures/target.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

Json columns_to_json(const Columns& columns);
/// Of a whole summary. Formats 1 and 2 have only the names.
Columns columns_from_json(const Json& summary);
/// Throws InputError if it is not among them.
const Column& column_named(const std::string& name, const Columns& columns);

Json targets_to_json(const std::vector<Target>& targets);
/// Of a point. Formats 1 and 2 have only its `stop`.
std::vector<Target> targets_from_json(const Json& point, const Columns& columns);

}  // namespace gossipsim
