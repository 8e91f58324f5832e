#pragma once

#include <cstddef>
#include <vector>

#include "core/data/generated_data.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {

const std::vector<Recipe<GeneratedData(const Node&, Rng&)>>& data_generators();

/// One to three sizes of an array.
Shape array_shape();
std::vector<std::size_t> read_array_shape(const Node& shape);

}  // namespace gossipsim
