#include "sim/algorithms/pilot_flight.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/problems/quadratic.hpp"
#include "core/support/checkpoint.hpp"
#include "sim/algorithms/spreading.hpp"
#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

using Costs = FlightCourse::Costs;

constexpr std::uint64_t kEventsOfAFlight = 1'000'000;
constexpr std::uint64_t kEventsOnOwnCode = 30'000;  // A user's may well be interpreted.
constexpr std::uint64_t kNumbersOfAFlight = 200'000'000;
constexpr std::uint64_t kLeastLooks = 24;
constexpr double kSpellsToSee = 10;

std::size_t rows_of_a_gradient(const Model& model) {
  if (model.options.sampling) return model.options.sampling->batch;
  std::size_t most = 1;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    most = std::max(most, model.problem->rows(agent));
  return most;
}

// Enough for each agent to wake a few times, or to read all its rows.
std::uint64_t events_per_look(const Model& model, Costs costs) {
  const std::size_t batch = rows_of_a_gradient(model);
  std::uint64_t wakeups = 5;
  for (AgentIndex agent = 0; costs == Costs::kReal && agent < model.graph->agents(); ++agent)
    wakeups = std::max<std::uint64_t>(wakeups, model.problem->rows(agent) / batch);
  return wakeups * (model.graph->agents() + model.graph->arcs());
}

std::uint64_t looks_of_a_flight(const Model& model, Costs costs) {
  const std::uint64_t numbers_per_event =
      costs == Costs::kReal ? model.problem->dimension() * rows_of_a_gradient(model) : 1;
  const bool runs_own_code = costs == Costs::kReal && model.has_black_box_costs;
  return std::min(runs_own_code ? kEventsOnOwnCode : kEventsOfAFlight,
                  kNumbersOfAFlight / numbers_per_event) /
         events_per_look(model, costs);
}

// Steps and messages keep the times that they have with the real costs.
void keep_durations(Network& network, const Model& real) {
  if (network.compute && network.compute->per_row) {
    const Timing timing(real);
    std::vector<double> means;
    double fewest_rows = kInfinity;
    for (AgentIndex agent = 0; agent < real.graph->agents(); ++agent) {
      means.push_back(timing.step_time(agent) / static_cast<double>(real.options.local_steps));
      if (means.back() > 0)
        fewest_rows = std::min(fewest_rows, means.back() / network.compute->mean(agent));
    }
    if (fewest_rows < kInfinity) network.compute->least *= fewest_rows;
    network.compute->means = std::move(means);
    network.compute->per_row = false;
  }
  const double shrinkage =
      static_cast<double>(message_bits(2)) /
      static_cast<double>(message_bits(0) +
                          2 * real.options.compression.bits(real.problem->dimension()));
  network.law.bandwidth *= shrinkage;
  for (double& uplink : network.uplinks) uplink *= shrinkage;
  for (LinkOverride& link : network.overrides) {
    if (link.bandwidth) *link.bandwidth *= shrinkage;
  }
}

// `stiffness` is the share of each agent's largest curvature, as far as its least allows.
Model with_scalar_costs(const Model& real, double stiffness) {
  std::vector<double> curvatures;
  std::vector<double> smoothness;
  for (AgentIndex agent = 0; agent < real.graph->agents(); ++agent) {
    curvatures.push_back(
        std::max(real.problem->convexity(agent), stiffness * tracked_curvature(real, agent)));
    smoothness.push_back(real.smoothness(agent));
  }
  if (smoothness == curvatures) smoothness.clear();
  const auto problem = std::make_shared<const QuadraticProblem>(
      curvatures, std::vector<double>(curvatures.size()), 0);
  Model model = real;
  static_cast<Task&>(model) = {.objective = problem, .problem = problem};
  model.set_minimizer({0});
  model.options = {.start = {.deviation = 1},
                   .weights = real.options.weights,
                   .local_steps = real.options.local_steps,
                   .assumed_smoothness = std::move(smoothness),
                   .momentum = real.options.momentum};
  keep_durations(model.network, real);
  return model;
}

// From one wake-up of the slowest agent until it has an answer over the slowest link.
double longest_exchange(const Model& model) {
  const Timing timing(model, 2);
  double longest = 0;
  for (ArcIndex arc = 0; arc < model.graph->arcs(); ++arc)
    longest = std::max(longest, timing.round_trip(arc));
  return longest + 1 / timing.least_rate();
}

// By then, news has crossed even the worst link several times, and its losses have come in bursts.
double time_to_see_losses(const Model& model) {
  const Timing timing(model, 2);
  const Network& network = model.network;
  const double up = up_share(network.link_failures) * std::pow(up_share(network.agent_failures), 2);
  double longest = 0;
  for (ArcIndex arc = 0; arc < model.graph->arcs(); ++arc) {
    const LossLaw& loss = timing.loss_law(arc);
    double messages = 1 / (up * timing.chance_to_outlast(arc) * (1 - loss.probability));
    if (loss.mean_burst_length && loss.probability > 0)
      messages = std::max(messages, *loss.mean_burst_length / loss.probability);
    longest = std::max(longest, messages);
  }
  return kSpellsToSee * longest / timing.least_rate();
}

// Shortens the waits between faults. Returns the time by which each kind will have been seen.
double bring_faults_forward(Network& network, double exchange) {
  constexpr double kLongestWait = 30;
  constexpr double kLeastUpToDown = 10;
  double seen_by = 0;
  double last = 0;
  double longest_wait = 2 * exchange;
  for (Fault& fault : network.script) {
    seen_by += std::min(fault.time - std::exchange(last, fault.time), longest_wait);
    fault.time = seen_by;
    longest_wait = kLongestWait * exchange;
  }
  for (std::optional<Spells>* failures : {&network.link_failures, &network.agent_failures}) {
    if (!*failures) continue;
    Spells& spells = **failures;
    spells.mean_up = std::min(spells.mean_up,
                              std::max(kLeastUpToDown * spells.mean_down, kLongestWait * exchange));
    seen_by = std::max(seen_by, kSpellsToSee * (spells.mean_up + spells.mean_down));
  }
  return seen_by;
}

double squared_distance(std::span<const double> one, std::span<const double> other) {
  double sum = 0;
  for (std::size_t i = 0; i < one.size(); ++i) sum += (one[i] - other[i]) * (one[i] - other[i]);
  return sum;
}

// Peaks, since a disturbance may swing: those of the last quarter against those of the second.
Trend trend_of(std::span<const double> sizes, double floor) {
  const std::size_t quarter = sizes.size() / 4;
  if (quarter == 0) return Trend::kUnclear;
  const double earlier = std::ranges::max(sizes.subspan(quarter, quarter));
  const double later = std::ranges::max(sizes.last(quarter));
  if (later < std::max(floor, earlier / 2)) return Trend::kFades;
  return later > 2 * earlier ? Trend::kGrows : Trend::kUnclear;
}

// From each eighth of a flight to the next, after the first quarter.
bool has_falling_peaks(std::span<const double> sizes) {
  const std::size_t eighth = sizes.size() / 8;
  if (eighth == 0) return false;
  double later = 0;
  for (std::size_t back = 1; back <= 6; ++back) {
    const double peak = std::ranges::max(sizes.last(back * eighth).first(eighth));
    if (peak <= std::exchange(later, peak)) return false;
  }
  return true;
}

}  // namespace

std::unique_ptr<Process> start_flight(const AlgorithmType& type, const Model& model, Node settings,
                                      const Steps& steps) {
  for (const auto& [key, value] : steps) settings.find(key)->text = Node::of_number(value).text;
  Remarks unheard;
  Setup setup(model, settings, unheard);
  return type.configure(setup)({}, nullptr);
}

bool FlightCourse::is_affordable(const Model& model, Costs costs) {
  return looks_of_a_flight(model, costs) >= kLeastLooks;
}

std::vector<FlightCourse> FlightCourse::on_scalar_costs(const AlgorithmType& type,
                                                        const Model& model,
                                                        double least_stiffness) {
  constexpr double kFlat = 1e-12;
  double flattest = 1;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent) {
    if (const double largest = tracked_curvature(model, agent); largest > 0)
      flattest = std::min(flattest, model.problem->convexity(agent) / largest);
  }
  flattest = std::max(flattest, least_stiffness);
  std::vector<FlightCourse> courses;
  const auto add = [&](double stiffness) {
    courses.push_back({type, with_scalar_costs(model, stiffness), Costs::kScalar, stiffness < 1});
  };
  if (flattest < 0.5) add(std::max(kFlat, least_stiffness));
  add(1);
  if (!may_have_gaps(model)) return courses;
  for (int quarterings = 1; quarterings <= 4; ++quarterings) {
    if (const double stiffness = std::pow(0.25, quarterings); stiffness > flattest) add(stiffness);
  }
  return courses;
}

FlightCourse FlightCourse::on_real_costs(const AlgorithmType& type, const Model& model) {
  return {type, model, Costs::kReal, true};
}

FlightCourse::FlightCourse(const AlgorithmType& type, Model model, Costs costs, bool by_moves)
    : type_(type),
      model_(std::move(model)),
      by_moves_(by_moves),
      events_per_look_(events_per_look(model_, costs)),
      looks_(looks_of_a_flight(model_, costs)) {
  constexpr double kEchoes = 10;
  Network& network = model_.network;
  if (type.in_rounds) network = {.clocks = {Clocks::Kind::kPeriodic}};
  // These leave an error at any step.
  network.reset_on_repair = false;
  network.noise = 0;
  network.timeline = {};
  const double exchange = longest_exchange(model_);
  echo_time_ = kEchoes * exchange;
  fault_time_ = bring_faults_forward(network, exchange);
  fault_time_ = std::max(fault_time_, time_to_see_losses(model_));
  if (const Schedule* schedule = model_.graph->schedule())
    fault_time_ = std::max(fault_time_, schedule->cycle().length);
}

// A disturbance's size is the squared error. Flat costs are slow to reach their minimizer, and
// that of the real ones may be unknown, so for those it is the squared move since the last look.
Trend FlightCourse::fly(const Node& settings, const Steps& steps) const {
  constexpr double kGrowth = 1e4;
  constexpr double kFading = 1e-5;
  constexpr double kRounding = 1e-24;
  constexpr double kVanished = 1e-200;
  const std::unique_ptr<Process> process = start_flight(type_, model_, settings, steps);
  const Schedule* schedule = model_.graph->schedule();
  Limits limits;
  if (schedule != nullptr && !schedule->cycle().repeats) limits.time = schedule->cycle().length;

  std::vector<double> x(process->estimates() * model_.problem->dimension());
  const std::vector<double> minimizer(x.size());
  std::vector<double> before(x.size());
  process->copy_estimates(0, before);
  std::vector<double> moves;
  std::vector<double> sizes;
  double start = by_moves_ ? 0 : static_cast<double>(x.size());
  double trough = kInfinity;
  std::size_t last_loud = 0;
  for (Pause pause = Pause::kCount; pause == Pause::kCount && sizes.size() < looks_;) {
    checkpoint();
    limits.dispatches = (sizes.size() + 1) * events_per_look_;
    pause = process->advance(limits);
    process->copy_estimates(0, x);
    moves.push_back(squared_distance(x, before));
    before = x;
    const double size =
        sizes.emplace_back(by_moves_ ? moves.back() : squared_distance(x, minimizer));
    const bool is_early = process->now() < echo_time_ || sizes.size() < 3;
    if (by_moves_ && (is_early || start == 0)) start = std::max(start, size);
    if (!std::isfinite(size) || size > kGrowth * std::clamp(trough, kRounding * start, start))
      return Trend::kGrows;
    if (is_early || size > kFading * start) last_loud = sizes.size();
    if (is_early) continue;
    const double recent = std::ranges::max(std::span(sizes).last(3));
    if (!by_moves_) trough = std::min(trough, recent);
    // A short calm may be only a silence between the agents.
    const bool has_faded = sizes.size() >= 2 * last_loud && process->now() > fault_time_;
    if (has_faded || (!by_moves_ && recent < kVanished)) return Trend::kFades;
  }
  Trend trend = trend_of(sizes, kRounding * start);
  // A slow and steady fall may hide a swing that grows, but the moves would show it.
  if (trend == Trend::kUnclear && has_falling_peaks(sizes) && has_falling_peaks(moves))
    trend = Trend::kFades;
  const bool has_seen_all = process->now() >= std::max(echo_time_, fault_time_);
  return trend == Trend::kFades && !has_seen_all ? Trend::kUnclear : trend;
}

}  // namespace gossipsim
