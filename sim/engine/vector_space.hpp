#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "core/problems/quadratic.hpp"
#include "core/support/large_array.hpp"
#include "sim/engine/momenta.hpp"
#include "sim/engine/pooled_vector.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// States, payloads and costs for any problem. ScalarSpace has those that built-in methods use.
class VectorSpace {
 public:
  using Vec = PooledVector;
  using Payload = double*;
  using Cost = AgentIndex;
  using View = VectorView;
  using Divisor = KnownDivisor;

  static constexpr bool kIsScalar = false;

  /// A value that several messages carry without a copy each.
  class Shared {
   public:
    template <class Expression>
    explicit Shared(const Expression& value) : value_(value) {}

   private:
    friend VectorSpace;
    mutable Vec value_;
  };

  /// A compressed value that several messages carry, with any more that are chained to it.
  class Chain {
   public:
    Chain() = default;
    Chain(const Chain& other) : first_(other.first_) {
      if (first_ != nullptr) VectorPool::retain(first_);
    }
    /// Shares a vector that has arrived, and those that follow it.
    Chain(const View& arrived) : first_(const_cast<double*>(arrived.data())) {
      if (first_ != nullptr) VectorPool::retain(first_);
    }
    Chain(Chain&& other) noexcept : first_(std::exchange(other.first_, nullptr)) {}
    Chain& operator=(Chain other) noexcept {
      std::swap(first_, other.first_);
      return *this;
    }
    ~Chain() { release(first_); }

    /// Shares the vector's storage, so it must not be written to again.
    void prepend(PooledVector& vector) {
      if (first_ != nullptr) VectorPool::chain(vector.data(), first_);
      VectorPool::retain(vector.data());
      release(std::exchange(first_, vector.data()));
    }
    /// Null beyond its end.
    const double* at(std::size_t index) const {
      const double* vector = first_;
      for (; index > 0 && vector != nullptr; --index) vector = VectorPool::follower_of(vector);
      return vector;
    }

   private:
    friend VectorSpace;
    double* first_ = nullptr;
  };

  VectorSpace(const Problem& problem, const World& world);
  ~VectorSpace();

  VectorPool::Scope enter() { return VectorPool::Scope(pool_); }
  std::size_t dimension() const { return pool_.dimension(); }
  std::size_t payload_bytes() const { return pool_.slot_bytes(); }
  std::uint64_t vector_bits() const { return vector_bits_; }

  Vec start(AgentIndex agent, const World& world) const;
  View zero() const { return View(zero_); }

  void compress(AgentIndex agent, Vec& value) {
    if (compressor_) [[unlikely]]
      compressor_->apply(agent, value.span());
  }
  template <class Expression>
  Shared share(AgentIndex agent, const Expression& value) {
    Shared shared(value);
    compress(agent, shared.value_);
    return shared;
  }

  static std::size_t vectors_in(const Chain& chain) {
    std::size_t count = 0;
    for (const double* at = chain.first_; at != nullptr; at = VectorPool::follower_of(at)) ++count;
    return count;
  }
  template <class Expression>
  static std::size_t vectors_in(const Expression& /*value*/) {
    return 1;
  }

  static Payload pack(AgentIndex /*agent*/, const Shared& shared) {
    VectorPool::retain(shared.value_.data());
    return shared.value_.data();
  }
  static Payload pack(AgentIndex /*agent*/, const Chain& chain) {
    if (chain.first_ != nullptr) VectorPool::retain(chain.first_);
    return chain.first_;
  }
  template <class Expression>
  Payload pack(AgentIndex agent, const Expression& value) {
    return pack(agent, share(agent, value));
  }
  bool may_tamper() const { return may_tamper_; }
  /// Puts in its place what arrives after lies and noise. `arc` leads back to its sender.
  void tamper(Payload& payload, ArcIndex arc);
  static View view(Payload payload) { return View(payload); }
  static Payload absent() { return nullptr; }
  static bool is_absent(Payload payload) { return payload == nullptr; }
  static void release(Payload payload) {
    if (!is_absent(payload)) VectorPool::release_chain(payload);
  }

  void copy(const auto& vector, double* out) const {
    copy_by_packets(vector.data(), dimension(), out);
  }

  static Cost cost_of(AgentIndex agent) { return agent; }
  /// Takes the world's changed costs, if they are new.
  void follow_costs();
  /// By how much that has just moved the center of an agent's quadratic.
  Vec shift_of_center(AgentIndex agent) const;
  double smoothness(AgentIndex agent) const {
    const double at_first = options_.smoothness(problem_, agent);
    return changed_ && !problem_.is_neural() ? std::max(at_first, changed_->smoothness(agent))
                                             : at_first;
  }
  std::size_t rows(AgentIndex agent) const { return problem_.rows(agent); }
  double value(AgentIndex agent, const Vec& x) { return costs_->value(agent, x.span()); }
  Vec gradient(AgentIndex agent, const Vec& x) {
    Vec result(Vec::Uninitialized{});
    if (centers_) {
      // QuadraticCosts::gradient to the bit, but inlined and by packets.
      ++other_rows_;
      result = quadratic_->curvatures()[agent] * (x - (*centers_)[agent]);
    } else {
      find_gradient(agent, x, result);
    }
    return result;
  }
  Vec direction(AgentIndex agent, double step, const Vec& x) {
    Vec result = gradient(agent, x);
    if (momenta_) [[unlikely]]
      momenta_->steer(agent, step, x, result);
    return result;
  }
  void prox(AgentIndex agent, double step, const Vec& point, Vec& x) {
    costs_->prox(agent, step, point.span(), x.span());
  }
  void prox(AgentIndex agent, double step, std::span<const double> point, std::span<double> x) {
    costs_->prox(agent, step, point, x);
  }
  void prox_penalty(AgentIndex agent, double step, Vec& x) {
    if (has_penalty_) costs_->prox_penalty(agent, step, x.span());
  }
  Aggregator& aggregator() { return aggregator_; }
  /// For an agent that has lost its state.
  void forget(AgentIndex agent) {
    if (batches_) batches_->forget(agent);
    if (momenta_) momenta_->forget(agent);
  }
  std::uint64_t unsolved_steps() const { return earlier_unsolved_ + costs_->unsolved(); }
  std::uint64_t rows_touched() const {
    return costs_->rows_touched() + other_rows_ + (batches_ ? batches_->rows_touched() : 0);
  }

 private:
  void find_gradient(AgentIndex agent, const Vec& x, Vec& result);
  void copy_centers_if_small();

  const Problem& problem_;
  const QuadraticProblem* quadratic_;
  const MethodOptions& options_;
  VectorPool pool_;
  double* zero_;
  std::shared_ptr<const Problem> changed_;  // Before the costs, which refer to it.
  std::unique_ptr<LocalCosts> costs_;
  // A small quadratic's, copied at the first gradient: a method that takes none needs no copy.
  std::optional<LargeArray<Vec>> centers_;
  std::uint64_t other_rows_ = 0;  // Touched through those, or in earlier costs.
  std::optional<Minibatches> batches_;
  std::optional<Compressor> compressor_;
  std::optional<Momenta> momenta_;
  std::uint64_t vector_bits_;
  bool has_penalty_;
  bool may_tamper_;
  const World& world_;
  Rng noise_rng_;
  Aggregator aggregator_;
  std::shared_ptr<const Problem> replaced_;
  std::uint64_t earlier_unsolved_ = 0;
};

}  // namespace gossipsim
