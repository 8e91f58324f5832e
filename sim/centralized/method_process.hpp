#pragma once

#include <functional>
#include <memory>

#include "core/solvers/methods/method.hpp"
#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

using MethodMaker = std::function<std::unique_ptr<Method>(const Rng&)>;

/// Runs a one-machine method as a process whose time is passes over the data.
Launcher launch_method(const Setup& setup, MethodMaker make);

}  // namespace gossipsim
