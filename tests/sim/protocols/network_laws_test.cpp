// The engine's clocks, channel and failures against their stated laws, read from the trace.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/study/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/statistics.hpp"
#include "tests/support/trace_log.hpp"

namespace gossipsim::testing {
namespace {

using Kind = TraceEvent::Kind;

TraceLog trace_of(const std::vector<std::string>& sets) {
  TraceLog log;
  simulate(experiment_from("topology: {type: edges, edges: [[1, 2, 1], [2, 3, 3], [3, 4, 1], [4, "
                           "5, 2], [5, 3, 4]]}\n"
                           "algorithms: [async-admm]\nstop: {time: 3000}\n",
                           sets),
           {}, {&log});
  return log;
}

std::vector<double> delays_of(const TraceLog& log) {
  const auto sends = log.of_kind(Kind::kSend);
  std::vector<double> delays;
  for (const TraceEvent& event : log.of_kind(Kind::kDeliver)) {
    delays.push_back(event.time - sends[event.message - 1].time);
  }
  return delays;
}

std::vector<double> gaps_of(const TraceLog& log, AgentIndex agent) {
  std::vector<double> gaps;
  double last = 0;
  for (const TraceEvent& event : log.of_kind(Kind::kWake)) {
    if (event.agent == agent) gaps.push_back(event.time - std::exchange(last, event.time));
  }
  return gaps;
}

// Requests by (sender, receiver): each is the send that follows a wake-up.
std::map<std::pair<AgentIndex, AgentIndex>, double> requests_of(const TraceLog& log) {
  std::map<std::pair<AgentIndex, AgentIndex>, double> counts;
  for (std::size_t i = 1; i < log.events.size(); ++i) {
    if (log.events[i - 1].kind == Kind::kWake) ++counts[{log.events[i].agent, log.events[i].peer}];
  }
  return counts;
}

double poisson_z(double count, double mean) { return std::abs(count - mean) / std::sqrt(mean); }

TEST_CASE("Poisson clocks have exponential gaps at each agent's rate") {
  const std::vector<double> rates{1, 0.5, 3, 1, 2};
  const TraceLog log = trace_of({"clocks.rate=[1, 0.5, 3, 1, 2]"});
  for (AgentIndex v = 0; v < 5; ++v)
    CHECK(follows_law(gaps_of(log, v), exponential_law(1 / rates[v])));
  CHECK(follows_law(gaps_of(trace_of({"clocks.rate=2"}), 4), exponential_law(0.5)));
  CHECK(follows_law(gaps_of(trace_of({"clocks.rate={type: degree, power: -1}"}), 2),
                    exponential_law(3)));
}

TEST_CASE("Bernoulli clocks wake independent subsets at whole times") {
  const TraceLog log = trace_of({"clocks={type: bernoulli, probability: [0.2, 0.5, 1, 0, 0.9]}"});
  std::map<double, unsigned> subsets;
  for (const TraceEvent& event : log.of_kind(Kind::kWake)) subsets[event.time] |= 1U << event.agent;
  CHECK(subsets.size() == 3000);
  CHECK(subsets.begin()->first == 1);
  const auto slots_with = [&](unsigned agents) {
    return static_cast<double>(std::ranges::count_if(
        subsets, [&](auto slot) { return (slot.second & agents) == agents; }));
  };
  CHECK(z_score(slots_with(1), 3000, 0.2) < 4);
  CHECK(z_score(slots_with(3), 3000, 0.1) < 4);
  CHECK(slots_with(4) == 3000);
  CHECK(slots_with(8) == 0);
}

TEST_CASE("so do Bernoulli clocks that are all alike") {
  const TraceLog log = trace_of({"clocks={type: bernoulli, probability: 0.1}"});
  for (AgentIndex v = 0; v < 5; ++v) {
    const std::vector<double> gaps = gaps_of(log, v);
    CHECK(z_score(gaps.size(), 3000, 0.1) < 4);
    CHECK(std::ranges::min(gaps) == 1);
  }
}

TEST_CASE("periodic clocks tick at the decimal multiples of their period") {
  const TraceLog log =
      trace_of({"clocks={type: periodic, period: {1: 0.1, default: 0.25}}", "stop.time=0.3"});
  CHECK(gaps_of(log, 0).size() == 3);
  CHECK(gaps_of(log, 1) == std::vector{0.25});
  CHECK(log.events.back().time == 0.3);
}

TEST_CASE("a link is activated at the rate q_v/d_v + q_w/d_w") {
  const std::vector<double> rate{1, 0.5, 3, 1, 2};
  const std::vector<double> degree{1, 2, 3, 2, 2};
  auto requests = requests_of(trace_of({"clocks.rate=[1, 0.5, 3, 1, 2]"}));
  for (const Edge edge : {Edge{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 2}}) {
    CHECK(poisson_z(requests[{edge.a, edge.b}] + requests[{edge.b, edge.a}],
                    3000 * (rate[edge.a] / degree[edge.a] + rate[edge.b] / degree[edge.b])) < 4);
  }
}

TEST_CASE("neighbour selections give their shares") {
  auto metropolis = requests_of(trace_of({"neighbor_selection=metropolis"}));
  CHECK(poisson_z(metropolis[{1, 0}], 3000 * 0.6) < 4);  // 1/2 against 1/3.
  CHECK(poisson_z(metropolis[{1, 2}], 3000 * 0.4) < 4);
  auto weighted = requests_of(trace_of({"neighbor_selection=weighted"}));
  CHECK(poisson_z(weighted[{2, 3}], 3000.0 / 8) < 4);
  CHECK(poisson_z(weighted[{2, 4}], 3000.0 / 2) < 4);
  auto in_turn = requests_of(trace_of({"neighbor_selection=round-robin"}));
  CHECK(in_turn[{2, 1}] > 900);
  CHECK(std::abs(in_turn[{2, 1}] - in_turn[{2, 4}]) <= 1);
}

TEST_CASE("delays have their stated mean and shape") {
  const std::map<std::string, std::function<double(double)>> laws{
      {"{type: uniform, min: 0.1, max: 0.5}", [](double x) { return (x - 0.1) / 0.4; }},
      {"{type: exponential, mean: 0.3}", exponential_law(0.3)},
      {"{type: lognormal, mean: 0.3, sigma: 0.8}",
       [](double x) { return std::erfc(-(std::log(x / 0.3) + 0.32) / 0.8 / std::sqrt(2.0)) / 2; }},
      {"{type: pareto, mean: 0.3, shape: 3}", [](double x) { return 1 - std::pow(0.2 / x, 3); }}};
  for (const auto& law : laws) {
    INFO(law.first);
    const auto delays = delays_of(trace_of({"network.delay=" + law.first}));
    CHECK(z_score(delays, 0.3) < 4);
    CHECK(follows_law(delays, law.second));
  }
  const auto constant = delays_of(trace_of({"network.delay=0.3"}));
  CHECK_THAT(std::ranges::min(constant), WithinAbs(0.3, 1e-9));
  CHECK_THAT(std::ranges::max(constant), WithinAbs(0.3, 1e-9));
}

TEST_CASE("losses have their stated rate and burst length") {
  const auto law = GENERATE(
      std::pair<std::string, double>{"0.3", 1 / 0.7},
      std::pair<std::string, double>{"{type: burst, probability: 0.3, mean_length: 5}", 5});
  const TraceLog log = trace_of({"network.loss=" + law.first});
  std::map<std::pair<AgentIndex, AgentIndex>, double> current_run;
  std::vector<double> bursts;
  for (const TraceEvent& event : log.events) {
    double& run = current_run[{event.agent, event.peer}];
    if (event.kind == Kind::kLose) ++run;
    if (event.kind == Kind::kDeliver && run > 0) bursts.push_back(std::exchange(run, 0));
  }
  CHECK(z_score(bursts, law.second) < 4);
  // The chain's memory widens the binomial spread by this factor.
  const double memory = 1 - 1 / (law.second * 0.7);
  CHECK(z_score(log.of_kind(Kind::kLose).size(), log.of_kind(Kind::kSend).size(), 0.3) <
        4 * std::sqrt((1 + memory) / (1 - memory)));
}

TEST_CASE("messages overtake each other unless links are FIFO") {
  const auto overtakings = [](bool fifo) {
    std::map<std::pair<AgentIndex, AgentIndex>, std::uint64_t> newest;
    std::size_t count = 0;
    const TraceLog log = trace_of(
        {"network.delay={type: exponential, mean: 2}", fmt::format("network.fifo={}", fifo)});
    for (const TraceEvent& event : log.of_kind(Kind::kDeliver)) {
      count += static_cast<std::size_t>(
          event.message < std::exchange(newest[{event.agent, event.peer}], event.message));
    }
    return count;
  };
  CHECK(overtakings(false) > 1000);
  CHECK(overtakings(true) == 0);
}

TEST_CASE("an override changes one link, in both directions, and only what it names") {
  const TraceLog log =
      trace_of({"network.delay=1",
                "network.links=[{between: [2, 1], loss: 1}, {between: [4, 5], delay: 7}]"});
  const auto sends = log.of_kind(Kind::kSend);
  std::size_t wrong = 0;
  for (const TraceEvent& event : log.events) {
    if (event.kind != Kind::kDeliver && event.kind != Kind::kLose) continue;
    const AgentIndex sum = event.agent + event.peer;
    wrong += static_cast<std::size_t>(
        (event.kind == Kind::kLose) != (sum == 1) ||
        std::abs(event.time - sends[event.message - 1].time - (sum == 7 ? 7 : 1)) > 1e-9);
  }
  CHECK(log.of_kind(Kind::kLose).size() > 1000);
  CHECK(wrong == 0);
}

TEST_CASE("links and agents alternate exponential spells, starting up") {
  const bool links = GENERATE(true, false);
  const TraceLog log = trace_of(
      {fmt::format("network.{}_failures={{mean_up: 4, mean_down: 1}}", links ? "link" : "agent")});
  std::map<std::pair<AgentIndex, AgentIndex>, double> since;
  std::vector<double> ups;
  std::vector<double> downs;
  for (const TraceEvent& event : log.events) {
    const bool fails = event.kind == (links ? Kind::kLinkDown : Kind::kAgentDown);
    if (!fails && event.kind != (links ? Kind::kLinkUp : Kind::kAgentUp)) continue;
    (fails ? ups : downs)
        .push_back(event.time - std::exchange(since[{event.agent, event.peer}], event.time));
  }
  CHECK(since.size() == 5);
  CHECK(follows_law(ups, exponential_law(4)));
  CHECK(follows_law(downs, exponential_law(1)));
  // A fifth of the time is spent down; the standard error over these 3,000 cycles is 0.004.
  CHECK_THAT(std::accumulate(downs.begin(), downs.end(), 0.0) / (5 * 3000), WithinAbs(0.2, 0.016));
}

}  // namespace
}  // namespace gossipsim::testing
