#include "sim/engine/compression.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include <Eigen/Core>

#include "sim/engine/network.hpp"

namespace gossipsim {

std::uint64_t Compression::bits(std::size_t dimension) const {
  if (kind == Kind::kTopK) return count * (kBitsPerNumber + std::bit_width(dimension - 1));
  if (kind == Kind::kRandomK) return (count + 1) * kBitsPerNumber;  // One is the seed.
  if (kind == Kind::kQuantize) return kBitsPerNumber + dimension * (1 + std::bit_width(count));
  return dimension * kBitsPerNumber;
}

double Compression::shrinkage(std::size_t dimension) const {
  if (kind != Kind::kQuantize) return 1;
  const double ratio = std::sqrt(static_cast<double>(dimension)) / static_cast<double>(count);
  return 1 + std::min(ratio * ratio, ratio);
}

double Compression::kept_share(std::size_t dimension) const {
  return is_sparse() ? static_cast<double>(count) / static_cast<double>(dimension)
                     : 1 / shrinkage(dimension);
}

Compressor::Compressor(const Compression& compression, std::size_t agents, const Streams& streams)
    : compression_(compression) {
  for (std::size_t agent = 0; agent < agents; ++agent)
    rngs_.push_back(streams.open(Purpose::kCompression, agent));
}

void Compressor::apply(AgentIndex agent, std::span<double> x) {
  if (!compression_.is_sparse()) return quantize(x, rngs_[agent]);
  is_kept_.assign(x.size(), false);
  compression_.kind == Compression::Kind::kTopK ? mark_largest(x) : mark_at_random(rngs_[agent]);
  for (std::size_t j = 0; j < x.size(); ++j) x[j] = is_kept_[j] ? x[j] : 0;
}

// Of equal entries the earlier is kept. A NaN counts as largest, or nothing could be sorted.
void Compressor::mark_largest(std::span<const double> x) {
  const auto rank = [x](std::uint32_t j) {
    return std::pair(std::isnan(x[j]) ? -kInfinity : -std::abs(x[j]), j);
  };
  order_.resize(x.size());
  std::iota(order_.begin(), order_.end(), 0U);
  const auto end = order_.begin() + static_cast<std::ptrdiff_t>(compression_.count);
  std::nth_element(order_.begin(), end, order_.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return rank(a) < rank(b); });
  for (auto kept = order_.begin(); kept != end; ++kept) is_kept_[*kept] = true;
}

// Floyd's way to draw a subset.
void Compressor::mark_at_random(Rng& rng) {
  for (std::size_t last = is_kept_.size() - compression_.count; last < is_kept_.size(); ++last) {
    const std::size_t drawn = rng.below(last + 1);
    is_kept_[is_kept_[drawn] ? last : drawn] = true;
  }
}

void Compressor::quantize(std::span<double> x, Rng& rng) const {
  const double norm = Eigen::Map<const Eigen::VectorXd>(x.data(), std::ssize(x)).norm();
  const auto levels = static_cast<double>(compression_.count);
  for (double& entry : x) {
    const double level = std::floor(levels * std::abs(entry) / norm + rng.uniform());
    entry = norm == 0 ? 0 : std::copysign(norm * std::min(level, levels) / levels, entry);
  }
}

}  // namespace gossipsim
