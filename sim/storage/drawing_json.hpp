#pragma once

#include "sim/results/plan.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

Json drawing_to_json(const Drawing& drawing);

}  // namespace gossipsim
