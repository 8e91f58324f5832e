#pragma once

#include <string>

#include "sim/results/plan.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

/// activation.csv.
std::string activation_table(const Plan& plan);

/// The same rows for plan.json, from which `merge` writes the table.
Json activation_rows_to_json(const Plan& plan);
void read_activation_rows(const Json& rows, Plan& plan);

}  // namespace gossipsim
