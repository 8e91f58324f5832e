#pragma once
// All that a protocol can see and do.

#include <concepts>
#include <cstdint>
#include <span>

#include "core/support/types.hpp"
#include "sim/engine/layout.hpp"

namespace gossipsim {

/// An agent's links are numbered from 0, in the order of its neighbours.
using LinkIndex = std::uint32_t;

/// A state machine, as a template on `Vec`, the type of a vector (a double in dimension 1). Its
/// handlers are const, so all that changes is in `State` (one per agent) and `Link` (one per
/// neighbour), which start at zero. A message is a `Header` and `kVectors` vectors.
///
///     void on_start(auto& self) const;     // Optional. Also after a reset.
///     void on_wake(auto& self) const;
///     void on_message(auto& self, const auto& message) const;
///     static std::string describe(Header header);  // Optional: a noun, for a replay.
template <class P>
concept Protocol = std::default_initializable<typename P::State> &&
    std::default_initializable<typename P::Link> &&
    std::is_trivially_copyable_v<typename P::Header> &&
    requires(const P protocol, const typename P::State state) {
  { P::kVectors } -> std::convertible_to<std::size_t>;
  { P::kChoosesNeighbor } -> std::convertible_to<bool>;
  protocol.estimate(state);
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

/// One agent's view of a run. Nothing here reaches another agent, the optimum or the queue.
template <class Engine>
class Agent {
  using State = typename Engine::State;
  using Link = typename Engine::Link;
  using Header = typename Engine::Header;
  using Vec = typename Engine::Space::Vec;
  using Shared = typename Engine::Space::Shared;

 public:
  Agent(Engine& engine, AgentIndex index, ArcIndex chosen_arc)
      : engine_(engine),
        index_(index),
        record_(engine.states_[index]),
        links_(engine.links_.data() + record_.first_arc),
        chosen_arc_(chosen_arc) {}

  /// For looking up this agent's own parameters.
  AgentIndex index() const { return index_; }
  LinkIndex degree() const { return record_.degree; }
  /// For looking up the parameters of one of its links.
  ArcIndex arc(LinkIndex link) const { return record_.first_arc + link; }
  double now() const { return engine_.now_; }

  State& state() const { return record_; }
  Link& link(LinkIndex link) const { return links_[link]; }
  /// A range of Link.
  auto links() const { return std::span(links_, degree()); }

  /// The neighbour chosen for this wake-up. Needs kChoosesNeighbor and a degree above 0.
  LinkIndex chosen_link() const { return chosen_arc_ - record_.first_arc; }
  std::uint64_t random_below(std::uint64_t count) const { return engine_.rng_.below(count); }

  /// L, a Lipschitz constant of ∇f.
  double smoothness() const { return engine_.space_.smoothness(record_.cost); }
  /// ∇f(x).
  Vec gradient(const Vec& x) const { return engine_.space_.gradient(record_.cost, x); }
  /// x = prox[step (f + g)](point); the old x is the first guess.
  void prox(double step, const Vec& point, Vec& x) const {
    engine_.space_.prox(record_.cost, step, point, x);
  }
  /// x = prox[step g](x).
  void prox_penalty(double step, Vec& x) const {
    engine_.space_.prox_penalty(record_.cost, step, x);
  }
  /// Counts one primal step.
  void count_update() const { ++engine_.counters_.updates; }

  template <class... Vectors>
  void send(LinkIndex link, const Header& header, const Vectors&... vectors) const {
    static_assert(sizeof...(Vectors) == Engine::kVectors);
    engine_.send(record_.first_arc + link, header, {Engine::Space::pack(vectors)...});
  }

  /// A message with no vector. Its header must tell the receiver so.
  void send_header(LinkIndex link, const Header& header) const {
    typename Engine::Payloads none;
    none.fill(Engine::Space::absent());
    engine_.send(arc(link), header, none);
  }

  /// A copy of `vector` that any number of messages can carry.
  template <class Vector>
  Shared share(const Vector& vector) const {
    return Shared(vector);
  }

  template <class... Vectors>
  void broadcast(const Header& header, const Vectors&... vectors) const {
    [&](const auto&... shared) {
      for (LinkIndex link = 0; link < degree(); ++link) send(link, header, shared...);
    }(share(vectors)...);
  }

 private:
  Engine& engine_;
  AgentIndex index_;
  typename Engine::Record& record_;
  LinkRecord<Link>* links_;
  ArcIndex chosen_arc_;
};

}  // namespace gossipsim
