#include "core/random/batch.hpp"

#include <cmath>
#include <cstdint>

#include <Eigen/Core>

#include "core/random/ziggurat.hpp"

namespace gossipsim {
namespace {

using Block = Eigen::Array<double, kBatchSize, 1>;

Eigen::Map<Block, Eigen::Aligned64> as_array(Batch& batch) {
  return Eigen::Map<Block, Eigen::Aligned64>(batch.data());
}

}  // namespace

// Marsaglia's polar method: two normals from a point in the unit disc, with no sine or cosine.
void fill_normal(Batch& batch, Rng& rng) {
  constexpr int kPairs = kBatchSize / 2;
  Eigen::Array<double, kPairs, 1> radii;
  for (int found = 0; found < kPairs;) {
    const double x = batch[found] = rng.uniform(-1, 1);
    const double y = batch[kPairs + found] = rng.uniform(-1, 1);
    radii[found] = x * x + y * y;
    found += static_cast<int>(radii[found] < 1);
  }
  radii = (-2 * radii.log() / radii).sqrt();
  as_array(batch).head<kPairs>() *= radii;
  as_array(batch).tail<kPairs>() *= radii;
}

void fill_chances(std::array<bool, kBatchSize>& batch, Rng& rng, double probability) {
  // Rng::uniform is below the probability for this many of its values.
  const auto favorable = static_cast<std::uint64_t>(std::ceil(probability * 0x1p52 - 0.5));
  Rng local = rng;
  for (bool& happens : batch) happens = local.bits() >> 12 < favorable;
  rng = local;
}

void fill_uniform(Batch& batch, Rng& rng, double low, double high) {
  Rng local = rng;  // A copy stays in registers.
  for (double& value : batch) value = local.uniform(low, high);
  rng = local;
}

void fill_exponential(Batch& batch, Rng& rng, double mean) {
  static const ExponentialZiggurat ziggurat;
  Rng local = rng;
  for (double& value : batch) value = mean * ziggurat.draw(local);
  rng = local;
}

void fill_lognormal(Batch& batch, Rng& rng, double mean, double sigma) {
  fill_normal(batch, rng);
  as_array(batch) = mean * (sigma * as_array(batch) - sigma * sigma / 2).exp();
}

void fill_pareto(Batch& batch, Rng& rng, double mean, double shape) {
  fill_exponential(batch, rng, 1 / shape);
  as_array(batch) = mean * ((shape - 1) / shape) * as_array(batch).exp();
}

}  // namespace gossipsim
