#pragma once
// Where a problem's x may lie, and where it starts.

#include <cstddef>
#include <vector>

#include "sim/algorithms/task.hpp"
#include "sim/engine/method_options.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

class Catalog;

Key bounds_key();
Box read_bounds(const Node& problem, std::size_t dimension);

/// Adds `start`, unless a user's problem has a parameter of that name.
void add_start_key(Variant& problem);
Start read_start(const Node& problem, const Catalog& catalog, const Task& task);
/// A point like those where the agents start, for a problem whose `start` is the built-in key.
Vector typical_start(const Node& problem, std::size_t dimension, const Box& box);

/// Likewise `optimum`.
void add_optimum_key(Variant& problem);
/// Null if the scenario gives none.
const Node* given_optimum(const Node& problem, const Catalog& catalog);
std::vector<double> read_optimum(const Node& given, const Task& task);

}  // namespace gossipsim
