#include "core/costs/loss_gradient.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>

namespace gossipsim {
namespace {

constexpr Index kBlock = 2;  // Rows.
constexpr std::size_t kPrefetchBytes = 1024;
using Lanes = Eigen::Array<double, 8, 1>;  // One cache line.
using PerRow = std::array<double, kBlock>;
using RowBlock = std::array<const double*, kBlock>;

Lanes lanes_at(const double* values) { return Eigen::Map<const Lanes>(values); }

RowBlock block_at(const Matrix& a, Index first) {
  RowBlock rows{};
  for (Index r = 0; r < kBlock; ++r) rows[r] = a.dense_row(first + r).data();
  return rows;
}

// Returns the products of `next` with x, while adding `done`, scaled, to out. In one loop, the work
// on the cached rows hides behind the wait for the new ones.
PerRow multiply_and_add(const RowBlock& next, const double* x, const RowBlock& done,
                        const PerRow scales, double* __restrict out, Index columns) {
  std::array<Lanes, kBlock> sums;
  sums.fill(Lanes::Zero());
  Index j = 0;
  for (; j + Lanes::SizeAtCompileTime <= columns; j += Lanes::SizeAtCompileTime) {
    Lanes total = lanes_at(out + j);
    for (Index r = 0; r < kBlock; ++r) {
      __builtin_prefetch(reinterpret_cast<const char*>(next[r] + j) + kPrefetchBytes);
      sums[r] += lanes_at(next[r] + j) * lanes_at(x + j);
      total += scales[r] * lanes_at(done[r] + j);
    }
    Eigen::Map<Lanes>(out + j) = total;
  }
  PerRow products{};
  for (Index r = 0; r < kBlock; ++r) {
    products[r] = sums[r].sum();
    for (Index k = j; k < columns; ++k) {
      products[r] += next[r][k] * x[k];
      out[k] += scales[r] * done[r][k];
    }
  }
  return products;
}

// Returns how many rows it has dealt with.
Index add_dense_blocks(Loss loss, const Matrix& a, const Vector& labels, const double* x,
                       double* out) {
  RowBlock done = block_at(a, 0);
  PerRow slopes{};
  Index first = 0;
  for (; first + kBlock <= a.rows(); first += kBlock) {
    const RowBlock next = block_at(a, first);
    const PerRow products = multiply_and_add(next, x, done, slopes, out, a.columns());
    for (Index r = 0; r < kBlock; ++r)
      slopes[r] = loss_derivatives(loss, products[r], labels[first + r]).slope;
    done = next;
  }
  for (Index r = 0; r < kBlock; ++r) a.add_row(first - kBlock + r, slopes[r], out);
  return first;
}

}  // namespace

[[gnu::flatten]] void add_loss_gradient(Loss loss, const Matrix& a, const Vector& labels,
                                        const double* x, double* out) {
  const bool in_blocks = a.is_dense() && a.rows() >= kBlock && a.columns() >= 64;
  // Three short loops over a few cached rows overlap in the processor better than one long chain.
  std::array<double, 32> slopes{};
  for (Index first = in_blocks ? add_dense_blocks(loss, a, labels, x, out) : 0; first < a.rows();
       first += std::ssize(slopes)) {
    const Index count = std::min(std::ssize(slopes), a.rows() - first);
    for (Index i = 0; i < count; ++i) slopes[i] = a.dot(first + i, x);
    turn_into_slopes(loss, {slopes.data(), static_cast<std::size_t>(count)}, &labels[first]);
    for (Index i = 0; i < count; ++i) a.add_row(first + i, slopes[i], out);
  }
}

}  // namespace gossipsim
