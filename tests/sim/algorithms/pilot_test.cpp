// `auto` where its formulas alone would diverge or crawl. bench/stability.py draws many more.

#include <cstddef>
#include <numeric>
#include <string>
#include <utility>

#include "tests/support/catch.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

const std::string kPartition =
    "network: {aware: true, events: [{time: 50, partition: [8]}, {time: 150, heal: true}]}\n";
const std::string kTracking = "algorithms: [gradient-tracking]\n";
const std::string kSteadyDelay = kTracking + "topology: {type: path, agents: 4}\n" +
                                 "problem: average\nnetwork: {delay: 25}\nclocks: periodic";

// Each of `graphs` is a list of edges.
std::string turns(const std::string& period, const Texts& graphs, const std::string& last = "") {
  std::string text = "topology: {type: sequence, period: " + period + ", graphs: [";
  for (const std::string& edges : graphs) text += "{type: edges, edges: [" + edges + "]}, ";
  return text + last + "]}\n";
}

std::string status(const std::string& scenario, const Sets& sets) {
  return run(scenario, sets).cell("runs", "status");
}

TEST_CASE("gradient tracking allows for steady delays") {
  for (const char* delays :
       {"clocks: periodic\nnetwork: {delay: 10}",
        "problem: average\nnetwork: {links: [{between: [1, 2], delay: 10}, {between: [2, 3], "
        "delay: 10}, {between: [3, 4], delay: 10}, {between: [4, 5], delay: 10}]}"}) {
    const std::string scenario =
        kTracking + "topology: {type: path, agents: 5}\nstop: {time: 1e6, error: 1e-10}\n" + delays;
    INFO(delays);
    CHECK(status(scenario, {}) == "reached");
    CHECK(status(scenario, {"behavior=1"}) == "diverged");
  }
}

TEST_CASE("links that go do not make auto diverge", "[slow]") {
  const std::string extra = "algorithms: [async-pg-extra]\n";
  for (const std::string& scenario :
       {extra + "topology: {type: ring, agents: 5}\n" +
            "network: {delay: 4, link_failures: {mean_up: 1, mean_down: 1}}",
        extra + turns("2", {"[1, 2], [3, 4], [5, 6]", "[2, 3], [4, 5], [6, 1]"}) +
            "network: {delay: 1.9}",
        kTracking + kPartition +
            "topology: {type: complete, agents: 8}\nproblem: {curvature: 1}"}) {
    INFO(scenario);
    const Results results = run(scenario, {"stop.time=50000"});
    CHECK(results.value("runs", "error") < 1e-6);
    CHECK_THAT(results.said, !contains("auto"));
    CHECK(run(scenario, {"stop.time=50000", "behavior=2"}).value("runs", "error") > 1e6);
  }
}

TEST_CASE("a network too large for a pilot outlives a partition", "[slow]") {
  Numbers centers(100);
  std::iota(centers.begin(), centers.end(), 0);
  const std::string scenario = kTracking + kPartition +
                               "topology: {type: complete, agents: 100}\nstop: {time: 1500}\n" +
                               "problem: {curvature: 1, center: " + written(centers) + "}";
  const Numbers errors = run(scenario).column("curves", "error");
  CHECK(errors.back() < errors.front() / 10);
  CHECK(status(scenario, {"behavior=2"}) == "diverged");
}

TEST_CASE("the worst round bounds the step") {
  std::string halves;
  for (int a = 1; a <= 8; ++a) {
    for (int b = 9; b <= 16; ++b) halves += written({1.0 * a, 1.0 * b}) + ", ";
  }
  const std::string scenario = turns("round", Texts(9, halves), "{type: complete, agents: 16}") +
                               "problem: {curvature: 1, center: 1}\nstop: {time: 3000}\n" +
                               "algorithms: [{type: sync-gradient, power: 0}]";
  const Results results = run(scenario);
  // Each weight of that round is 1/9, and the Laplacian's largest eigenvalue 16.
  CHECK_THAT(results.parameter("step"), WithinRel(0.95 * (2 - 16.0 / 9), 1e-6));
  CHECK(results.value("runs", "error") < 1e-20);
  CHECK(status(scenario, {"problem.start={type: normal, sd: 1}", "behavior=2"}) == "diverged");
}

TEST_CASE("a steady delay lowers the step no further than it must", "[slow]") {
  const Results plan = check(kSteadyDelay);
  CHECK(plan.parameter("step") >= 0.001);
  CHECK(plan.parameter("step") < 0.008);
  CHECK_THAT(plan.summary("/notes"), contains("delay has forced auto down"));
  CHECK(check(kSteadyDelay, {"network.delay=0.1"}).summary("/notes") == "[]");
  CHECK(status(kSteadyDelay, {"stop={time: 1e7, error: 1e-8}"}) == "reached");
}

TEST_CASE("the pilot depends on neither the study nor the unit of cost") {
  const auto step = [](Sets sets) {
    sets.insert(sets.begin(), {"problem={curvature: 1}", "network.delay=6"});
    return check(kSteadyDelay, sets).parameter("step");
  };
  const double plain = step({});
  CHECK(plain > 1.5 * step({"behavior=2"}));
  CHECK(step({"stop={time: 3}", "replications=4", "record.points=3"}) == plain);
  CHECK_THAT(step({"problem.curvature=1000"}), WithinRel(plain / 1000, 1e-6));
}

TEST_CASE("a point of a sweep has the steps that it has alone", "[slow]") {
  const std::string scenario = kTracking + "topology: {type: ring, agents: 4}\n" +
                               "clocks: periodic\nstop: {time: 1}\nproblem: {curvature: 1}";
  const Results swept = run(scenario, {"sweep={network.delay: [3, 6], problem.curvature: [1, 3], "
                                       "topology.agents: [4, 5]}"});
  const Rows points = swept.table("runs");
  CHECK(points.size() == 8);
  for (const Row& point : points) {
    Sets sets;
    for (const std::string key : {"network.delay", "problem.curvature", "topology.agents"})
      sets.push_back(key + "=" + point.at(key));
    CHECK(swept.summary("/points/" + point.at("point") + "/algorithms/0/parameters") ==
          check(scenario, sets).summary("/points/0/algorithms/0/parameters"));
  }
}

TEST_CASE("a run that fails with auto says what to set") {
  const std::pair<Sets, const char*> failures[] = {
      {{"algorithms=[{type: async-pg-extra, relaxation: 1}]", "network.delay=20"}, "diverged"},
      {{"algorithms=[gossip-average]", "network.loss=0.3", "stop.error=1e-9"}, "stalled"}};
  for (const auto& [sets, word] : failures) {
    const std::string said = run("topology: {type: ring, agents: 8}\nstop: {time: 20000}\n"
                                 "problem: {type: average, dimension: 8}",
                                 sets)
                                 .said;
    const std::size_t place = said.find("with auto steps");
    REQUIRE(place != std::string::npos);
    CHECK(said.rfind("with auto steps") == place);
    const std::size_t line = said.rfind('\n', place) + 1;
    CHECK_THAT(said.substr(line, said.find('\n', place) - line),
               contains(word) && contains("tune: true"));
  }
}

TEST_CASE("a given step that fails is not blamed on auto") {
  const Results results =
      run("topology: {type: ring, agents: 8}\nalgorithms: [{type: pg-extra, step: 9}]");
  CHECK(results.cell("runs", "status") == "diverged");
  CHECK_THAT(results.said, !contains("auto"));
}

}  // namespace
}  // namespace gossipsim::testing
