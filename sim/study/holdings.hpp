#pragma once

#include "sim/algorithms/model.hpp"
#include "sim/results/plan.hpp"

namespace gossipsim {

/// The model must have `shares`.
Holdings describe_holdings(const Model& model);

}  // namespace gossipsim
