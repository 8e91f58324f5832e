#pragma once
// The engine's view of an agent behind virtual calls, with every argument checked.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gossipsim/protocol.hpp>

#include "sim/engine/vector_space.hpp"
#include "sim/protocols/aggregate.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {

using Chain = VectorSpace::Chain;
/// Assumes nothing of how the user's program aligns its vectors.
using UserVector = Eigen::Map<const api::Vector>;

inline UserVector checked_vector(const auto& vector, const char* what) {
  const std::size_t dimension = VectorPool::current().dimension();
  if (static_cast<std::size_t>(vector.size()) != dimension) {
    throw std::invalid_argument(
        fmt::format("the protocol's {} has {} entries, but the dimension is {}", what,
                    vector.size(), dimension));
  }
  return {vector.data(), vector.size()};
}

inline PooledVector pooled(const auto& vector, const char* what) {
  const UserVector checked = checked_vector(vector, what);
  return PooledVector(std::span(checked.data(), static_cast<std::size_t>(checked.size())));
}

inline UserVector for_user(const PooledVector& vector) {
  return {vector.data(), std::ssize(vector.span())};
}

/// Whether two vectors lie apart, and aligned as pooled ones are, so that sums round alike.
inline bool needs_no_copies(const double* one, const double* other, std::size_t size) {
  const auto [low, high] =
      std::minmax({reinterpret_cast<std::uintptr_t>(one), reinterpret_cast<std::uintptr_t>(other)});
  return (low | high) % sizeof(Packet) == 0 && high - low >= size * sizeof(double);
}

/// `out` has been checked.
inline void hand_back(const PooledVector& vector, api::View& out) {
  copy_by_packets(vector.data(), out.size(), out.data());
}

void check_link(const auto& self, std::size_t link) {
  if (link < self.degree()) return;
  throw std::out_of_range(
      fmt::format("the protocol uses link {}, but the agent has {}", link, self.degree()));
}

/// All but sending and timers, which a method in rounds lacks.
template <class Self>
class UserAgent : public api::Agent {
 public:
  explicit UserAgent(const Self& self) : self_(self) {}
  virtual ~UserAgent() = default;

  std::size_t index() const final { return self_.index(); }
  std::string id() const final { return self_.id(); }
  double now() const final { return self_.now(); }
  std::size_t dimension() const final { return self_.dimension(); }
  std::size_t degree() const final { return self_.degree(); }
  double random_real() override { return self_.random_real(); }
  double random_normal() override { return self_.random_normal(); }
  std::uint64_t random_below(std::uint64_t count) override { return self_.random_below(count); }
  double smoothness() const final { return self_.smoothness(); }
  void count_update() final { self_.count_update(); }

  std::size_t neighbor_degree(std::size_t link) const final {
    return self_.neighbor_degree(checked(link));
  }

  bool is_outgoing(std::size_t link) const final { return self_.is_outgoing(checked(link)); }
  bool is_incoming(std::size_t link) const final { return self_.is_incoming(checked(link)); }
  bool can_send(std::size_t link) const final { return self_.can_send(of_round(link)); }
  bool can_hear(std::size_t link) const final { return self_.can_hear(of_round(link)); }
  double mixing_weight(std::size_t link) const final {
    if (!self_.has_weight(of_round(link)))
      throw std::logic_error(fmt::format(
          "the protocol asks for the mixing weight of link {}, which is one-way", link));
    self_.note_use(Service::kMixingWeight);
    return self_.mixing_weight(link);
  }

  bool has_neighbor(std::size_t link) const final { return self_.has_neighbor(checked(link)); }

  api::Vector aggregate(const api::ConstView& own, const std::vector<api::Vector>& heard) final {
    if (heard.size() != degree()) {
      throw std::invalid_argument(
          fmt::format("the protocol aggregates {} vectors, but the agent has {} links",
                      heard.size(), degree()));
    }
    std::vector<const double*> taken;
    for (std::size_t link = 0; link < degree(); ++link) {
      bool has_part = has_neighbor(link) && is_incoming(link);
      if constexpr (requires { self_.round; }) has_part = self_.hears(of_round(link));
      if (has_part) mixing_weight(link);  // It refuses a link that is one-way.
      taken.push_back(has_part ? checked_vector(heard[link], "heard vector").data() : nullptr);
    }
    self_.note_use(Service::kAggregate);
    return for_user(
        aggregate_of(self_, pooled(own, "x"), [&](LinkIndex link) { return taken[link]; }));
  }

  std::size_t rows() const final { return self_.rows(); }
  double value(const api::ConstView& x) final { return self_.value(pooled(x, "x")); }

  void gradient(const api::ConstView& x, api::View out) final {
    checked_vector(out, "gradient");
    self_.note_use(Service::kGradient);
    hand_back(self_.gradient(pooled(x, "x")), out);
  }

  void prox(double step, const api::ConstView& point, api::View x) final {
    self_.note_use(Service::kProx);
    const std::size_t size = checked_vector(x, "x").size();
    if (needs_no_copies(checked_vector(point, "point").data(), x.data(), size))
      return self_.prox(step, std::span(point.data(), size), std::span(x.data(), size));
    PooledVector result = pooled(x, "x");
    self_.prox(step, pooled(point, "point"), result);
    hand_back(result, x);
  }

  void prox_penalty(double step, api::View x) final {
    PooledVector result = pooled(x, "x");
    self_.note_use(Service::kProx);
    self_.prox_penalty(step, result);
    hand_back(result, x);
  }

  api::Vector start() const final {
    self_.note_use(Service::kStart);
    return for_user(self_.start());
  }

  void descend(double step, api::View x) final {
    for (const Service used : {Service::kDescent, Service::kGradient, Service::kProx})
      self_.note_use(used);
    PooledVector result = pooled(x, "x");
    for (std::uint64_t left = self_.options().local_steps; left > 0; --left)
      proximal_gradient_step(self_, step, result);
    hand_back(result, x);
  }

  api::Vector compress(const api::ConstView& x) final {
    PooledVector result = pooled(x, "x");
    self_.compress(result);
    return compressed_.emplace_back(for_user(result));
  }

  /// The vectors as they travel.
  Chain chain_of(const auto& vectors) const {
    self_.expect_vectors(vectors.size());
    Chain chain;
    for (auto vector = std::rbegin(vectors); vector != std::rend(vectors); ++vector) {
      const UserVector given = checked_vector(*vector, "message");
      PooledVector copy = pooled(given, "message");
      if (std::ranges::none_of(compressed_,
                               [&](const api::Vector& known) { return known == given; }))
        self_.compress(copy);
      chain.prepend(copy);
    }
    return chain;
  }

  std::size_t chosen_link() const override { refuse("has no chosen neighbour"); }
  void send(std::size_t, int, std::initializer_list<api::ConstView>, double) override {
    refuse(kSends);
  }
  void send(std::size_t, int, const std::vector<api::Vector>&, double) override { refuse(kSends); }
  void broadcast(int, std::initializer_list<api::ConstView>, double) override { refuse(kSends); }
  void broadcast(int, const std::vector<api::Vector>&, double) override { refuse(kSends); }
  void set_timer(int, double) override { refuse("has no timers"); }
  void cancel_timer(int) override { refuse("has no timers"); }

 protected:
  const Self& self() const { return self_; }

 private:
  static constexpr const char* kSends = "does not send; it publishes";

  std::size_t checked(std::size_t link) const {
    check_link(self_, link);
    return link;
  }
  std::size_t of_round(std::size_t link) const {
    if constexpr (requires { self_.round; }) self_.note_use(Service::kLinksOfRound);
    return checked(link);
  }
  [[noreturn]] static void refuse(const std::string& cause) {
    throw std::logic_error("a method in rounds " + cause);
  }

  const Self& self_;
  std::vector<api::Vector> compressed_;
};

}  // namespace gossipsim
