#pragma once
// The stored form of a search. Reading throws Json::exception or InputError at damage.

#include <string>
#include <string_view>

#include "sim/results/run_result.hpp"
#include "sim/results/tuning.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

Json trial_to_json(const Trial& trial);
Trial trial_from_json(const Json& json);

Json tuning_to_json(const Tuning& tuning);
/// `id` says which case it belongs to.
Tuning tuning_from_json(const Json& json, const RunId& id, const Columns& columns);

/// Between MPI ranks.
std::string encode_search(const Search& search);
Search decode_search(std::string_view text);

}  // namespace gossipsim
