#pragma once

#include <string>
#include <string_view>

#include "sim/results/plan.hpp"

namespace gossipsim {

/// expected.csv; empty if the plan has no expected errors.
std::string expected_table(const Plan& plan);
/// The reverse. Throws InputError if the table is not of this plan.
void read_expected_table(std::string_view table, Plan& plan);

}  // namespace gossipsim
