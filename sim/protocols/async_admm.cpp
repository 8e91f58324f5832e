// Iutzeler, Bianchi, Ciblat and Hachem's randomized ADMM on edges. An agent keeps u = ρ z̄ − λ for
// each neighbour. Unlike z̄ and λ, the two ends need not agree on it, so a lost message is only an
// update that did not happen.

#include <cstdint>
#include <string>
#include <vector>

#include "sim/algorithms/unused_links.hpp"
#include "sim/protocols/components.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/request_reply.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct AsyncAdmm {
  double rho;
  double relaxation;

  struct State {
    Vec x;
    Vec sum_of_u;
    std::uint32_t changes_since_summing;
  };
  struct Link {
    Vec u;
  };
  using Header = Turn;
  static constexpr ProtocolTraits kTraits{
      .chooses_neighbor = true, .is_linear = true, .hooks = {.on_neighbor = true}};

  static std::string describe(Header header) { return name_of(header); }

  void on_start(auto& self) const {
    if (!self.has_start()) return;
    State& state = self.state();
    state.x = self.start();
    for (LinkIndex link = 0; link < self.degree(); ++link) {
      if (self.has_neighbor(link)) state.sum_of_u += self.link(link).u = rho * state.x;
    }
  }

  void on_wake(auto& self) const {
    if (self.neighbors() == 0) return proximal_step(self, 1 / rho, self.state().x);
    offer(self, self.chosen_link(), Header::kRequest);
  }

  void on_message(auto& self, const auto& message) const {
    if (message.header == Header::kRequest) offer(self, message.link, Header::kReply);
    Vec& u = self.link(message.link).u;
    const Vec change = relaxation * (message.vector() - u);
    u += change;
    add_to_sum(self, change);
  }

  void on_neighbor(auto& self, LinkIndex link, bool has_joined) const {
    const Vec fresh = has_joined ? Vec(rho * self.state().x) : Vec{};
    const Vec change = fresh - self.link(link).u;
    self.link(link).u = fresh;
    add_to_sum(self, change);
  }

  const Vec& estimate(const State& state) const { return state.x; }

  void offer(auto& self, LinkIndex link, Header header) const {
    State& state = self.state();
    const double step = 1 / (rho * self.neighbors());
    self.prox(step, step * state.sum_of_u, state.x);
    self.count_update();
    self.send(link, header, 2 * rho * state.x - self.link(link).u);
  }

  // A running sum keeps a hub as cheap as a leaf. Summing afresh now and then stops its rounding
  // errors from adding up.
  static void add_to_sum(auto& self, const Vec& change) {
    State& state = self.state();
    state.sum_of_u += change;
    if (++state.changes_since_summing < 64 + self.degree()) return;
    state.changes_since_summing = 0;
    state.sum_of_u = Vec{};
    for (const Link& link : self.links()) state.sum_of_u += link.u;
  }
};

Launcher configure_async_admm(Setup& setup) {
  const ComponentSetup components = read_components(setup);
  const double relaxation = setup["relaxation"].number();
  if (relaxation >= 1) setup.warn("relaxation", "1 or more is outside the theorem's range");
  if (components.memberships && setup.features.covers(Feature::kMembers))
    setup["components"].fail("can take no agents that leave or join; on edges, async-admm can");
  if (components.memberships) return launch_polling_admm(setup, components, relaxation);
  require_every_link(setup);
  return launch<AsyncAdmm>(setup, components.rho, relaxation);
}

}  // namespace

AlgorithmType async_admm() {
  std::vector<Key> keys = admm_keys();
  keys.push_back(defaulted("relaxation", shape::number({0, 2, true}), "0.5",
                           "how far u moves toward an offer; the paper has 0.5"));
  return {.declaration = {"async-admm", "randomized ADMM of Iutzeler et al.", keys},
          .configure = configure_async_admm,
          .supports = supported::kAsynchronous + Feature::kKinks + Feature::kCompression +
                      Feature::kMembers,
          .solves_prox = true};
}

}  // namespace gossipsim
