#pragma once

#include <string_view>

namespace gossipsim {

/// The bytes that this process may use: the least of the machine's memory, its control group's
/// limit and `ulimit`.
double memory_budget();

/// Throws InputError, without a place, if an estimate exceeds the budget. `purpose` starts the
/// sentence, as in "this graph".
void check_memory(double bytes, std::string_view purpose);

}  // namespace gossipsim
