#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include <Eigen/Core>

#include "core/problems/problem.hpp"
#include "sim/engine/vector_pool.hpp"

namespace gossipsim {

/// A vector of the problem's dimension. It starts at zero, behaves as a value, takes part in Eigen
/// expressions, and costs no allocation.
class PooledVector : public Eigen::Map<Eigen::VectorXd, VectorPool::kAlignment> {
  using Base = Eigen::Map<Eigen::VectorXd, VectorPool::kAlignment>;

 public:
  struct Uninitialized {};

  explicit PooledVector(Uninitialized /*tag*/)
      : Base(VectorPool::current().take(),
             static_cast<Eigen::Index>(VectorPool::current().dimension())) {}
  PooledVector() : PooledVector(Uninitialized{}) { setZero(); }
  PooledVector(const PooledVector& other) : PooledVector(Uninitialized{}) { *this = other; }
  template <class Expression>
  PooledVector(const Eigen::MatrixBase<Expression>& value) : PooledVector(Uninitialized{}) {
    *this = value;
  }
  ~PooledVector() { VectorPool::release(data()); }

  PooledVector& operator=(const PooledVector& other) = default;
  using Base::operator=;

  std::span<double> span() { return {data(), static_cast<std::size_t>(size())}; }
  std::span<const double> span() const { return {data(), static_cast<std::size_t>(size())}; }
};

/// States, payloads and costs for any problem. ScalarSpace has the same members.
class VectorSpace {
 public:
  using Vec = PooledVector;
  using Payload = double*;
  using Cost = AgentIndex;
  using View = Eigen::Map<const Eigen::VectorXd, VectorPool::kAlignment>;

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

  /// A value that several messages carry, with any more that are chained to it.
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
    Chain& operator=(Chain other) noexcept {
      std::swap(first_, other.first_);
      return *this;
    }
    ~Chain() { release(first_); }

    void prepend(const Eigen::Ref<const Eigen::VectorXd>& value) {
      PooledVector copy(value);
      if (first_ != nullptr) VectorPool::chain(copy.data(), first_);
      VectorPool::retain(copy.data());
      release(std::exchange(first_, copy.data()));
    }
    /// Null for an empty chain. VectorPool::follower_of leads on.
    const double* first() const { return first_; }

   private:
    friend VectorSpace;
    double* first_ = nullptr;
  };

  explicit VectorSpace(const Problem& problem)
      : problem_(problem), pool_(problem.dimension()), costs_(problem.local_costs()) {}

  VectorPool::Scope enter() { return VectorPool::Scope(pool_); }
  std::size_t dimension() const { return pool_.dimension(); }
  std::size_t payload_bytes() const { return pool_.slot_bytes(); }

  static Chain share(const Chain& chain) { return chain; }
  template <class Expression>
  static Shared share(const Expression& value) {
    return Shared(value);
  }

  static std::size_t vectors_in(const Chain& chain) {
    std::size_t count = 0;
    for (const double* at = chain.first(); at != nullptr; at = VectorPool::follower_of(at)) ++count;
    return count;
  }
  template <class Expression>
  static std::size_t vectors_in(const Expression& /*value*/) {
    return 1;
  }

  static Payload pack(const Shared& shared) {
    VectorPool::retain(shared.value_.data());
    return shared.value_.data();
  }
  static Payload pack(const Chain& chain) {
    if (chain.first_ != nullptr) VectorPool::retain(chain.first_);
    return chain.first_;
  }
  template <class Expression>
  static Payload pack(const Expression& value) {
    return pack(Shared(value));
  }
  View view(Payload payload) const { return {payload, static_cast<Eigen::Index>(dimension())}; }
  static Payload absent() { return nullptr; }
  static bool is_absent(Payload payload) { return payload == nullptr; }
  static void release(Payload payload) {
    if (!is_absent(payload)) VectorPool::release_chain(payload);
  }

  template <class Expression>
  void copy(const Expression& value, double* out) const {
    Eigen::Map<Eigen::VectorXd>(out, static_cast<Eigen::Index>(dimension())) = value;
  }

  static Cost cost_of(AgentIndex agent) { return agent; }
  double smoothness(AgentIndex agent) const { return problem_.smoothness(agent); }
  Vec gradient(AgentIndex agent, const Vec& x) {
    Vec result(Vec::Uninitialized{});
    costs_->gradient(agent, x.span(), result.span());
    return result;
  }
  void prox(AgentIndex agent, double step, const Vec& point, Vec& x) {
    costs_->prox(agent, step, point.span(), x.span());
  }
  void prox_penalty(AgentIndex agent, double step, Vec& x) {
    costs_->prox_penalty(agent, step, x.span());
  }
  std::uint64_t unsolved_steps() const { return costs_->unsolved(); }
  std::uint64_t rows_touched() const { return costs_->rows_touched(); }

 private:
  const Problem& problem_;
  VectorPool pool_;
  std::unique_ptr<LocalCosts> costs_;
};

}  // namespace gossipsim
