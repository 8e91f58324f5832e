#pragma once
// A finished run as bytes, for the journal and for MPI. This is a stored format: see
// docs/results.md.

#include <string>
#include <string_view>
#include <vector>

#include "sim/results/run_result.hpp"

namespace gossipsim {

std::string encode_run(const RunResult& run);
/// Throws std::runtime_error if the bytes end too soon or name no ending.
RunResult decode_run(std::string_view bytes);
/// A run of format 1 has three nameless slots. This gives them the names that its point has.
void name_slots(RunResult& run, const Columns& measures);

}  // namespace gossipsim
