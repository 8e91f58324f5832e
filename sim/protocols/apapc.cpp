// APAPC of Kovalev, Salim and Richtárik: Nesterov's acceleration, with one exchange a gradient.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <tuple>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/mixing.hpp"
#include "sim/protocols/launch_rounds.hpp"

namespace gossipsim {
namespace {

struct ApapcSteps {
  double tau;
  double eta;
  double theta;
  double convexity;
};

template <class Vec>
struct ApapcRound {
  ApapcSteps steps;

  struct State {
    Vec x;
    Vec y;
    Vec p;
    Vec trial;  // The next x, if y were to stay.
  };
  static constexpr RoundTraits kTraits{.opening = Opening::kAlways};

  static auto message(const State& state) { return std::tie(state.trial); }

  void on_start(auto& self, State& state) const { look_ahead(self, state, state.x); }

  void advance(auto& self, State& state, std::uint64_t /*round*/, const auto& heard) const {
    const Vec change = steps.theta * mixed_disagreement(self, state.trial, heard);
    state.y += change;
    const Vec x = state.trial - shrunk_step() * change;
    const Vec q = state.p + 2 * steps.tau / (2 - steps.tau) * (x - state.x);
    state.x = x;
    look_ahead(self, state, q);
    self.count_update();
  }

  void look_ahead(auto& self, State& state, const Vec& q) const {
    state.p = q + steps.tau * (state.x - q);
    state.trial = state.x - shrunk_step() * (self.gradient(state.p) + state.y +
                                             steps.convexity * (state.x - state.p));
  }

  double shrunk_step() const { return steps.eta / (1 + steps.eta * steps.convexity); }
};

double least_convexity(const Problem& problem) {
  double least = kInfinity;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    least = std::min(least, problem.convexity(agent));
  return least;
}

std::string needs_strong_convexity(const Model& model) {
  return least_convexity(*model.problem) > 0
             ? ""
             : "needs every agent's cost to be strongly convex, as with l2 above 0";
}

// The paper's momentum suits the flattest direction that a cost may have. Where x never moves in
// one so flat, it would swing far out, and for very long.
double convexity_for_tau(const Model& model) {
  const double convexity = least_convexity(*model.problem);
  if (!model.rules.ignores_null_directions) return convexity;
  return std::max(convexity, 0.003 * model.scales().curvature.least);
}

// Momentum that lasts far longer than a pass over the rows magnifies the batches' noise without
// end.
double least_tau_for_batches(const Model& model) {
  if (!model.options.sampling || !model.rules.pilots_every_method) return 0;
  std::size_t rows = 0;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    rows = std::max(rows, model.problem->rows(agent));
  const std::size_t batch = model.options.sampling->batch;
  return rows > batch ? 0.1 * static_cast<double>(batch) / static_cast<double>(rows) : 0;
}

Launcher configure_apapc(Setup& setup) {
  const Model& model = setup.model();
  const double convexity = least_convexity(*model.problem);
  const double smoothness = greatest_smoothness(model);
  const double largest = model.graph->edges() > 0 ? 1 - least_mixing_eigenvalue(model) : 1;
  const double tau = setup.number("tau", [&] {
    const double paper =
        std::sqrt(largest / exact_mixing_gap(model) * convexity_for_tau(model) / smoothness) / 2;
    return std::min(1.0, std::max(paper, least_tau_for_batches(model)));
  });
  const double bound = 1 / (4 * tau * smoothness);
  const double eta = setup.number("step", [bound] { return bound; });
  warn_above(setup, "step", bound, "1/(4 tau max L)");
  return launch_rounds_in(setup,
                          ApapcRound<PooledVector>{{tau, eta, 1 / (eta * largest), convexity}});
}

}  // namespace

AlgorithmType apapc() {
  return {
      {"apapc", "the accelerated method of Kovalev, Salim and Richtarik, in synchronous rounds",
       RoundRules::keys({automatic_share_key("tau", "the share of x in the point of a gradient"),
                         automatic_key("step", "the primal step, eta")})},
      configure_apapc,
      supported::kSynchronous - supported::kPenalties + Feature::kBatches + Feature::kWeights +
          Feature::kCompression,
      needs_strong_convexity};
}

}  // namespace gossipsim
