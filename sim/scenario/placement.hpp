#pragma once
// Where a problem's x may lie, and where it starts.

#include <cstddef>

#include "sim/algorithms/task.hpp"
#include "sim/engine/parts.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

class Catalog;

Key bounds_key();
Box read_bounds(const Node& problem, std::size_t dimension);

/// Adds `start`, unless a user's problem has a parameter of that name.
void add_start_key(Variant& problem);
Start read_start(const Node& problem, const Catalog& catalog, const Task& task);

}  // namespace gossipsim
