#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

/// The operator Q that a vector passes before it is sent.
struct Compression {
  enum class Kind { kNone, kTopK, kRandomK, kQuantize };

  Kind kind = Kind::kNone;
  std::size_t count = 0;  ///< The entries kept, or the levels.

  bool is_on() const { return kind != Kind::kNone; }
  bool is_sparse() const { return kind == Kind::kTopK || kind == Kind::kRandomK; }
  std::uint64_t bits(std::size_t dimension) const;
  /// Q(x)/shrinkage errs by at most (1 − kept_share) ‖x‖², in the mean.
  double shrinkage(std::size_t dimension) const;
  double kept_share(std::size_t dimension) const;
};

/// Every agent draws from a stream of its own, so the order in which they act changes nothing.
class Compressor {
 public:
  Compressor(const Compression& compression, std::size_t agents, const Streams& streams);

  void apply(AgentIndex agent, std::span<double> x);

 private:
  void mark_largest(std::span<const double> x);
  void mark_at_random(Rng& rng);
  void quantize(std::span<double> x, Rng& rng) const;

  Compression compression_;
  std::vector<Rng> rngs_;
  std::vector<std::uint32_t> order_;
  std::vector<bool> is_kept_;
};

}  // namespace gossipsim
