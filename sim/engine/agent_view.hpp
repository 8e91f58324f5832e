#pragma once
// All that a protocol can see and do.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "core/support/types.hpp"
#include "sim/engine/layout.hpp"
#include "sim/engine/protocol.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// An agent's links are numbered from 0, in the order of its neighbours.
using LinkIndex = std::uint32_t;

/// Where a message carries a state or a running total, one that was overtaken must be ignored. With
/// `takes_newest_only`, the engine does so on each link.
struct Newest {
  std::uint64_t stamp;

  bool admits(std::uint64_t other) {
    if (other < stamp) return false;
    stamp = other;
    return true;
  }
};

/// For a protocol with no state per link, or no header.
struct Nothing {};

template <class Header, class Space>
class Received {
 public:
  Received(LinkIndex from, std::uint64_t sent, Header head, const Space& space,
           const typename Space::Payload* payloads)
      : link(from), stamp(sent), header(head), space_(space), payloads_(payloads) {}

  const LinkIndex link;
  /// Stands for the time of sending: above 0, and larger for a message sent later.
  const std::uint64_t stamp;
  const Header header;

  typename Space::View vector(std::size_t index = 0) const { return space_.view(payloads_[index]); }

 private:
  const Space& space_;
  const typename Space::Payload* payloads_;
};

/// One agent's view of a run. Nothing here reaches another agent's state, the optimum or the queue.
/// The installed api::Agent has the same members under the same names.
template <class Engine>
class AgentView {
  using State = typename Engine::State;
  using Link = typename Engine::Link;
  using Header = typename Engine::Header;
  using Vec = typename Engine::Space::Vec;

 public:
  AgentView(Engine& engine, AgentIndex index, ArcIndex chosen_arc)
      : engine_(engine),
        index_(index),
        record_(engine.states_[index]),
        links_(engine.links_.data() + record_.first_arc),
        chosen_arc_(chosen_arc) {}

  /// For looking up this agent's own parameters.
  AgentIndex index() const { return index_; }
  std::string id() const { return engine_.world_.graph.id(index_); }
  std::size_t dimension() const { return engine_.space_.dimension(); }
  LinkIndex degree() const { return record_.degree; }
  /// Whether the agent at the other end is present, and at how many links it is.
  bool has_neighbor(LinkIndex link) const {
    return Engine::Space::kIsScalar || engine_.world_.faults.has_both_ends(arc(link));
  }
  LinkIndex neighbors() const {
    return Engine::Space::kIsScalar ? degree() : engine_.world_.faults.neighbors(index_, degree());
  }
  LinkIndex neighbor_degree(LinkIndex link) const {
    return engine_.world_.graph.degree(links_[link].receiver);
  }
  /// On a directed graph, a link may be only one of these two.
  bool is_outgoing(LinkIndex link) const { return engine_.world_.graph.carries(arc(link)); }
  bool is_incoming(LinkIndex link) const {
    return engine_.world_.graph.carries(links_[link].reverse_arc);
  }
  /// The same, and up as far as it knows. What it sends on any other link never leaves.
  bool can_send(LinkIndex link) const { return is_open(arc(link)); }
  bool can_hear(LinkIndex link) const { return is_open(links_[link].reverse_arc); }
  /// The links on which it can send: how many, and each in turn.
  std::size_t receivers() const {
    return open_links() ? open_links()->of(index_).size() : degree();
  }
  void for_each_receiver(auto visit) const {
    if (!open_links()) {
      for (LinkIndex link = 0; link < degree(); ++link) visit(link);
      return;
    }
    for (const ArcIndex open : open_links()->of(index_)) visit(open - record_.first_arc);
  }
  /// True at one end of each link: whether this agent is the earlier of the two.
  bool precedes(LinkIndex link) const { return index_ < links_[link].receiver; }
  bool has_weight(LinkIndex link) const { return is_outgoing(link) && is_incoming(link); }
  /// W_vw. What the links leave of 1 is the agent's weight on itself.
  double mixing_weight(LinkIndex link) const {
    return 1 / static_cast<double>(mixing_divisor(link));
  }
  auto mixing_divisor(LinkIndex link) const {
    return engine_.mixing_divisor(record_, links_[link]);
  }
  /// For looking up the parameters of one of its links.
  ArcIndex arc(LinkIndex link) const { return record_.first_arc + link; }
  double now() const { return engine_.world_.now; }

  State& state() const { return record_; }
  Link& link(LinkIndex link) const { return links_[link]; }
  /// A range of Link.
  auto links() const { return std::span(links_, degree()); }

  /// The neighbour chosen for this wake-up. Needs `chooses_neighbor` and a neighbour.
  LinkIndex chosen_link() const { return chosen_arc_ - record_.first_arc; }
  std::uint64_t random_below(std::uint64_t count) const { return engine_.world_.rng.below(count); }
  /// Uniform in (0, 1).
  double random_real() const { return engine_.world_.rng.uniform(); }
  double random_normal() const { return engine_.world_.rng.normal(); }

  /// Calls on_timer after `delay`, in place of any earlier timer with this tag.
  void set_timer(int tag, double delay) const { engine_.set_timer(index_, tag, delay); }
  void cancel_timer(int tag) const { engine_.world_.timers.cancel(index_, tag); }

  /// Where its x starts; 0 unless has_start().
  Vec start() const { return engine_.space_.start(index_, engine_.world_); }
  bool has_start() const { return !options().start.is_zero(); }
  const MethodOptions& options() const { return engine_.world_.options; }

  /// L, a Lipschitz constant of ∇f; more, with minibatches.
  double smoothness() const { return engine_.space_.smoothness(record_.cost); }
  /// Of its data; 1 for a cost without any.
  std::size_t rows() const { return engine_.space_.rows(record_.cost); }
  /// f(x), on all its rows.
  double value(const Vec& x) const { return engine_.space_.value(record_.cost, x); }
  /// ∇f(x), or its estimate from a minibatch.
  Vec gradient(const Vec& x) const { return engine_.space_.gradient(record_.cost, x); }
  /// The same with any momentum, for a step of that length from x.
  Vec direction(double step, const Vec& x) const {
    return engine_.space_.direction(record_.cost, step, x);
  }
  /// x = prox[step (f + g)](point); the old x is the first guess.
  void prox(double step, const Vec& point, Vec& x) const {
    engine_.space_.prox(record_.cost, step, point, x);
  }
  /// The same outside the pool. The two must not overlap.
  void prox(double step, std::span<const double> point, std::span<double> x) const {
    engine_.space_.prox(record_.cost, step, point, x);
  }
  /// x = prox[step g](x).
  void prox_penalty(double step, Vec& x) const {
    engine_.space_.prox_penalty(record_.cost, step, x);
  }
  /// For the rule of `aggregate`.
  Aggregator& aggregator() const { return engine_.space_.aggregator(); }
  /// Counts one primal step.
  void count_update() const { ++engine_.world_.counters.updates; }
  void note_use(Service service) const { engine_.world_.used.set(static_cast<int>(service)); }

  /// Compresses each vector, unless it comes from `share`. If there are fewer than `vectors`, the
  /// receiver must be able to tell.
  template <class... Vectors>
  void send(LinkIndex link, const Header& header, const Vectors&... vectors) const {
    typename Engine::Payloads payloads{engine_.space_.pack(index_, vectors)...};
    for (std::size_t i = sizeof...(Vectors); i < Engine::kVectors; ++i)
      payloads[i] = Engine::Space::absent();
    engine_.send(index_, arc(link), header, payloads,
                 (Engine::Space::vectors_in(vectors) + ... + 0));
  }

  /// When all that it has sent will have left.
  double clear_at() const { return engine_.is_fast_ ? 0 : engine_.general_->clear_at(index_); }
  /// The same for one link, bare headers aside; −∞ where nothing takes time.
  double numbers_left_at(LinkIndex link) const {
    return engine_.is_fast_ ? -kInfinity : engine_.general_->numbers_left_at(arc(link));
  }
  /// For the synchronizer's `barrier` alone.
  Barrier& barrier() const { return engine_.world_.barrier; }

  /// A compressed copy of `vector` that any number of messages can carry.
  auto share(const auto& vector) const { return engine_.space_.share(index_, vector); }
  void compress(auto& vector) const { engine_.space_.compress(index_, vector); }
  auto zero() const { return engine_.space_.zero(); }

  /// For messages with more vectors than `vectors`, which are chained to the last: says how many.
  void expect_vectors(std::size_t count) const {
    engine_.world_.most_vectors = std::max(engine_.world_.most_vectors, count);
  }

  template <class... Vectors>
  void broadcast(const Header& header, const Vectors&... vectors) const {
    [&](const auto&... shared) {
      for (LinkIndex link = 0; link < degree(); ++link) send(link, header, shared...);
    }(share(vectors)...);
  }

 private:
  const std::optional<OpenLinks>& open_links() const { return engine_.world_.open_links; }
  bool is_open(ArcIndex arc) const { return !open_links() || open_links()->is_open(arc); }

  Engine& engine_;
  AgentIndex index_;
  typename Engine::Record& record_;
  typename Engine::StoredLink* links_;
  ArcIndex chosen_arc_;
};

}  // namespace gossipsim
