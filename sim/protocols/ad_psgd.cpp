// AD-PSGD of Lian, Zhang, Zhang and Liu: pairs average by halves while their gradients are being
// computed. An agent takes part in one exchange at a time, which makes each as good as atomic. It
// is kept waiting only by a later agent, so waits cannot form a circle.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "core/support/step_schedule.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct AdPsgd {
  double first_step;
  double power;
  double patience;

  // Between two wake-ups. Over a link without delay, refusals would otherwise stop the clock.
  static constexpr std::uint8_t kMostRetries = 16;
  static constexpr std::uint8_t kTickets = 64;
  enum Kind : std::uint8_t { kRequest, kReply, kBusy };

  struct State {
    Vec x;
    Vec gradient;
    std::uint64_t gradients;
    double asked_at;
    LinkIndex asked;
    LinkIndex held;
    std::uint8_t ticket;
    std::uint8_t retries;
    bool is_waiting;
  };
  struct Link {
    Vec held_x;
    std::uint8_t ticket;
    bool is_held;
  };
  // The ticket tells the awaited answer from a late one.
  struct Header {
    std::uint8_t kind : 2;
    std::uint8_t ticket : 6;
  };
  static constexpr ProtocolTraits kTraits{
      .chooses_neighbor = true, .hooks = {.answers_while_busy = true, .on_neighbor = true}};

  static bool answers_while_busy() { return true; }
  static std::string describe(Header header) {
    return std::array{"request", "reply", "refusal"}.at(header.kind);
  }

  static void on_start(auto& self) {
    if (self.has_start()) self.state().x = self.start();
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    if (state.gradients > 0) {
      const double step = falling_step(first_step, power, state.gradients - 1);
      state.x -= step * state.gradient;
      finish_descent(self, step, state.x);
    }
    give_up_if_overdue(self);
    state.retries = 0;
    if (!state.is_waiting && self.degree() > 0) ask(self, self.chosen_link());
    state.gradient = self.direction(falling_step(first_step, power, state.gradients), state.x);
    ++state.gradients;
    self.count_update();
  }

  void on_message(auto& self, const auto& message) const {
    State& state = self.state();
    if (message.header.kind == kRequest) return take_request(self, message);
    if (message.header.kind == kReply) state.x += message.vector();
    if (!state.is_waiting || message.link != state.asked || message.header.ticket != state.ticket)
      return;
    stop_waiting(self);
    if (message.header.kind == kBusy && state.retries++ < kMostRetries) ask(self, message.link);
  }

  static void on_neighbor(auto& self, LinkIndex link, bool /*has_joined*/) {
    State& state = self.state();
    state.held -= std::exchange(self.link(link).is_held, false) ? 1 : 0;
    if (state.is_waiting && state.asked == link) stop_waiting(self);
  }

  void take_request(auto& self, const auto& message) const {
    give_up_if_overdue(self);
    const std::uint8_t ticket = message.header.ticket;
    if (!self.state().is_waiting) return answer(self, message.link, ticket, message.vector());
    if (self.precedes(message.link)) return self.send(message.link, Header{kBusy, ticket});
    Link& link = self.link(message.link);
    self.state().held += link.is_held ? 0 : 1;
    link.held_x = message.vector();
    link.ticket = ticket;
    link.is_held = true;
  }

  static void ask(auto& self, LinkIndex link) {
    if (!self.can_send(link)) return;
    State& state = self.state();
    state.is_waiting = true;
    state.asked = link;
    state.asked_at = self.now();
    state.ticket = (state.ticket + 1) % kTickets;
    self.send(link, Header{kRequest, state.ticket}, state.x);
  }

  static void answer(auto& self, LinkIndex link, std::uint8_t ticket, const auto& their_x) {
    if (!self.can_send(link)) return;
    Vec& x = self.state().x;
    const Vec moved = (x - their_x) / 2;
    x -= moved;
    self.send(link, Header{kReply, ticket}, moved);
  }

  void give_up_if_overdue(auto& self) const {
    const State& state = self.state();
    if (state.is_waiting && self.now() - state.asked_at > patience) stop_waiting(self);
  }

  static void stop_waiting(auto& self) {
    State& state = self.state();
    state.is_waiting = false;
    for (LinkIndex index = 0; state.held > 0; ++index) {
      Link& link = self.link(index);
      if (!link.is_held) continue;
      link.is_held = false;
      --state.held;
      answer(self, index, link.ticket, link.held_x);
    }
  }

  const Vec& estimate(const State& state) const { return state.x; }
};

struct ExchangePace {
  double patience;
  double exchanges_per_step;
};

// The slowest link counts for all, since the one who is asked may be waiting on it. Even where
// nothing is lost, one message from a heavy tail would hold up a whole chain of agents.
ExchangePace exchange_pace(const Model& model) {
  constexpr double kRoundTripsUntilLost = 4;
  constexpr double kRoundTripsUntilLate = 50;
  const Graph& graph = *model.graph;
  const Timing timing(model);
  double slowest = 0;
  double lag = 0;
  bool can_lose = false;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double round_trip = timing.round_trip(arc);
    slowest = std::max(slowest, round_trip);
    lag += timing.rate(graph.source(arc)) * round_trip / static_cast<double>(graph.arcs());
    can_lose |= timing.can_lose(arc);
  }
  return {(can_lose ? kRoundTripsUntilLost : kRoundTripsUntilLate) * slowest, 1 / (1 + 2 * lag)};
}

Launcher configure_ad_psgd(Setup& setup) {
  const Model& model = setup.model();
  const double power = setup["power"].number();
  const ExchangePace pace = exchange_pace(model);
  // An average may come between a gradient and its use, which halves the usual bound.
  const double largest = falling_step_allowance(2, power) / greatest_smoothness(model);
  const double step = setup.number("step", [&] {
    const double gap =
        pace.exchanges_per_step * relative_connectivity(setup.graph(), model.spectrum());
    return automatic_descent_step(model, kShareOfBound * largest,
                                  balanced_falling_step(model, gap, power));
  });
  warn_far_above(setup, largest, 2);
  setup.steps_to_answer = false;
  return launch_in(setup, AdPsgd<PooledVector>{step, power, pace.patience});
}

}  // namespace

AlgorithmType ad_psgd() {
  return {{"ad-psgd",
           "AD-PSGD of Lian et al., which averages while it computes",
           {automatic_key("step", "the first step"),
            defaulted("power", shape::probability(), "0", "an agent's k-th step is step/k^power")}},
          configure_ad_psgd,
          supported::kAsynchronous + Feature::kKinks + supported::kByGradients +
              Feature::kMomentum + Feature::kCompression + Feature::kMembers};
}

}  // namespace gossipsim
