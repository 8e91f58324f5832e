#pragma once
// What steps need to know of W, the matrix of the Metropolis weights.

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// (1 + the least eigenvalue of W)/max L, which bounds the step of a method that mixes by W.
double mixing_step_bound(const Model& model);

/// 1 less the second largest eigenvalue of W, roughly.
double mixing_gap(const Model& model);

}  // namespace gossipsim
