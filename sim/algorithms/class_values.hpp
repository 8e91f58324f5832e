#pragma once

#include <array>
#include <optional>

#include "core/data/dataset.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// What a map from labels to numbers gives the classes −1 and +1 of the data.
std::array<std::optional<double>, 2> read_class_values(const Node& values, const Dataset& data);

}  // namespace gossipsim
