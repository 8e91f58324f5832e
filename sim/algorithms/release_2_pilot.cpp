#include "sim/algorithms/release_2_pilot.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "core/problems/quadratic.hpp"
#include "core/support/checkpoint.hpp"
#include "sim/algorithms/spreading.hpp"

namespace gossipsim::release_2 {
namespace {

constexpr std::uint64_t kPilotEvents = 400'000;
constexpr std::uint64_t kPilotLooks = 200;
// With fewer events than this for each agent and link, a pilot would show only how runs begin.
constexpr std::uint64_t kLeastEventsEach = 100;
constexpr int kMostHalvings = 8;
constexpr int kHalvingsWorthAWarning = 5;

// The optimum is 0, and the agents start apart.
Model pilot_model(const Model& model, bool in_rounds) {
  std::vector<double> curvatures;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    curvatures.push_back(tracked_curvature(model, agent));
  const auto problem = std::make_shared<const QuadraticProblem>(
      curvatures, std::vector<double>(curvatures.size()), 0);

  Network network{.clocks = {Clocks::Kind::kPeriodic}};
  if (!in_rounds) {
    network = model.network;
    network.script.clear();
    network.timeline = {};
    network.reset_on_repair = false;
  }
  Model pilot({.objective = problem, .problem = problem}, model.graph, std::move(network));
  pilot.options.start.deviation = 1;
  pilot.options.weights = model.options.weights;
  return pilot;
}

// Unstable if the error's peaks in the last quarter are well above those of the second.
bool stays_stable(Process& process) {
  std::vector<double> x(process.estimates());
  double earlier = 0;
  for (std::uint64_t look = 1; look <= kPilotLooks; ++look) {
    checkpoint();
    if (process.advance({.dispatches = look * kPilotEvents / kPilotLooks}) == Pause::kIdle) break;
    process.copy_estimates(0, x);
    const double error =
        std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / static_cast<double>(x.size());
    if (error < 1e-16) break;
    const std::uint64_t quarter = 4 * (look - 1) / kPilotLooks;
    if (quarter == 1) earlier = std::max(earlier, error);
    if (!(error < 1e8) || (quarter == 3 && error > 2 * earlier)) return false;
  }
  return true;
}

}  // namespace

Steps piloted_steps(const AlgorithmType& type, const Setup& guessed, Remarks& remarks) {
  const std::string& name = type.declaration.name;
  const Graph& graph = guessed.graph();
  if (!guessed.doubt || !(name == "gradient-tracking" || name.ends_with("diging")) ||
      !(graph.has_one_way_links() || graph.schedule() != nullptr) ||
      kLeastEventsEach * (graph.agents() + graph.edges()) > kPilotEvents)
    return {};
  const Model model = pilot_model(guessed.model(), type.in_rounds);
  const double guess = guessed["step"].number();
  int halvings = 0;
  for (; halvings < kMostHalvings; ++halvings) {
    const Steps doubled{{"step", std::ldexp(guess, 1 - halvings)}};
    if (stays_stable(*start_flight(type, model, guessed.settings(), doubled))) break;
  }
  if (halvings >= kHalvingsWorthAWarning) {
    remarks.warnings.push_back(
        guessed["step"].located("this graph hardly mixes, and auto had to go far below its rule; "
                                "the run will be slow, and may still diverge"));
  }
  return {{"step", std::ldexp(guess, -halvings)}};
}

}  // namespace gossipsim::release_2
