// ASY-SONATA of Tian, Sun and Scutari. Push-sum spreads y, so that Σ y always equals Σ ∇f_v(x_v).

#include <cstddef>
#include <string>

#include "sim/protocols/launch.hpp"
#include "sim/protocols/objections.hpp"
#include "sim/protocols/running_total.hpp"
#include "sim/protocols/tracking_step.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct GradientTracking {
  double step;

  struct State {
    Vec x;
    Vec gradient;
    Vec y;
    Vec arrived_y;
    RunningTotal<Vec> sent_y;
  };
  struct Link {
    Vec z;
    Vec received_y;
  };
  using Header = Nothing;
  static constexpr std::size_t kVectors = 2;
  static constexpr bool kChoosesNeighbor = false;
  static constexpr bool kNewestOnly = true;
  static constexpr bool kLinear = true;

  static std::string describe(Header /*header*/) { return "new estimate"; }

  void on_start(auto& self) const {
    State& state = self.state();
    if (self.has_start()) {
      state.x = self.start();
      for (Link& link : self.links()) link.z = state.x;
    }
    state.y = state.gradient = self.gradient(state.x);
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    const double shares = self.degree() + 1.0;
    const Vec z = state.x - step * state.y;
    Vec pull{};
    for (const Link& link : self.links()) pull += link.z - z;
    state.x = z + pull / shares;
    self.count_update();

    const Vec gradient = self.gradient(state.x);
    state.y = (state.y + state.arrived_y + (gradient - state.gradient)) / shares;
    state.gradient = gradient;
    state.arrived_y = Vec{};
    state.sent_y.add(state.y);
    self.broadcast({}, z, state.sent_y.total);
  }

  void on_message(auto& self, const auto& message) const {
    Link& link = self.link(message.link);
    link.z = message.vector(0);
    self.state().arrived_y += message.vector(1) - link.received_y;
    link.received_y = message.vector(1);
  }

  const Vec& estimate(const State& state) const { return state.x; }
};

Launcher configure_gradient_tracking(Setup& setup) {
  return launch<GradientTracking>(setup, read_tracking_step(setup));
}

}  // namespace

AlgorithmType gradient_tracking() {
  return {{"gradient-tracking",
           "ASY-SONATA of Tian, Sun and Scutari",
           {automatic_key("step", "the constant step")}},
          configure_gradient_tracking,
          first_of<needs_smooth_costs, needs_no_noise>,
          {.batch = true}};
}

}  // namespace gossipsim
