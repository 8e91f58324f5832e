#pragma once
// Samplers that fill a block at a time, so that logarithms and powers run in vector registers.

#include <array>
#include <cstddef>

#include "core/random/rng.hpp"

namespace gossipsim {

inline constexpr std::size_t kBatchSize = 128;

struct alignas(64) Batch : std::array<double, kBatchSize> {};

/// As Rng::chance draws them.
void fill_chances(std::array<bool, kBatchSize>& batch, Rng& rng, double probability);
void fill_uniform(Batch& batch, Rng& rng, double low, double high);
void fill_normal(Batch& batch, Rng& rng);
void fill_exponential(Batch& batch, Rng& rng, double mean);
/// `sigma` is the standard deviation of the logarithm.
void fill_lognormal(Batch& batch, Rng& rng, double mean, double sigma);
/// P(X > x) = (least / x)^shape, with the least value that gives this mean. Needs shape > 1.
void fill_pareto(Batch& batch, Rng& rng, double mean, double shape);

}  // namespace gossipsim
