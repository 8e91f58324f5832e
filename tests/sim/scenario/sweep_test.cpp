#include <cmath>
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/scratch_file.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

void check_saved_scenario(const Results& first) {
  CHECK(run(first.files.at("scenario.yaml")).data() == first.data());
}

TEST_CASE("every combination is a point, and equals its own run") {
  const Results swept =
      run(kBasic + "stop: {time: 9}\nsweep: {network.loss: [0, 0.3], " +
          "algorithms.async-admm.rho: {from: 0.1, to: 10, points: 3, spacing: log}}");
  CHECK(swept.files.at("runs.csv")
            .starts_with("point,network.loss,algorithms.async-admm.rho,algorithm,"));
  CHECK(swept.cells("runs", "network.loss") == Texts{"0", "0", "0", "0.3", "0.3", "0.3"});
  CHECK(swept.cells("runs", "algorithms.async-admm.rho") ==
        Texts{"0.1", "1", "10", "0.1", "1", "10"});
  const Results alone = run(kBasic, {"stop.time=9", "network.loss=0.3", "algorithms.0.rho=1"});
  for (const char* column : {"error", "lost"})
    CHECK(swept.cells("runs", column).at(4) == alone.cell("runs", column));
}

TEST_CASE("blocks get readable labels and graph statistics") {
  const ScratchFile pair("pair.txt", "a b\n");
  const Results results = run(R"(algorithms: [async-admm]
sweep:
  topology:
    - {type: ring, agents: 8}
    - {type: regular, agents: 8, degree: 3}
    - {type: regular, agents: 8, degree: 7}
    - {type: file, path: )" + pair.path().string() +
                              R"(}
    - {label: hub, value: {type: star, agents: 8}})");
  CHECK(results.cells("statistics", "topology") ==
        Texts{"ring", "regular (degree 3)", "regular (degree 7)", "file", "hub"});
  const struct {
    const char* label;
    const char* diameter;
    double connectivity;
  } known[] = {{"ring", "4", 2 - std::sqrt(2)},
               {"regular (degree 7)", "1", 8},
               {"file", "1", 2},
               {"hub", "2", 1}};
  for (const auto& graph : known) {
    const Row where{{"topology", graph.label}};
    CHECK(results.cell("statistics", "diameter", where) == graph.diameter);
    CHECK_THAT(results.value("statistics", "algebraic_connectivity", where),
               WithinRel(graph.connectivity, 1e-6));
  }
  check_saved_scenario(results);
}

TEST_CASE("the saved scenario gives the same points") {
  const Texts sweeps{
      "{topology.type: [ring, star], topology.agents: {from: 4, to: 30, points: 3, spacing: log}}",
      "{topology: [{type: path, agents: 3}], algorithms.0.type: [daspdsds, sync-admm]}",
      "{topology: [{type: path, agents: 3}], algorithms.async-admm: [daspdsds, sync-admm]}",
      "{topology: [ring], topology.agents: [3], stop: [{time: 5}, {updates: 50}], seed: [1, 2]}",
      "{topology: [{type: ring, agents: 3}], problem.dimension: [1, 3], replications: [1, 2]}"};
  for (const std::string& sweep : sweeps) {
    INFO(sweep);
    const Results first = run("algorithms: [async-admm]\nrecord: {states: true}\nsweep: " + sweep);
    check_saved_scenario(first);
    CHECK(distinct(first.cells("runs", "error")) >= 2);
  }
}

TEST_CASE("the behavior is always saved") {
  for (const Sets& sets : {Sets{}, Sets{"sweep={algorithms.async-admm.label: [a, b]}"}})
    CHECK_THAT(run(kBasic, sets).files.at("scenario.yaml"), contains("\nbehavior: 3\n"));
}

TEST_CASE("a key that is set inside a removed block counts") {
  const Results plan = check(kBasic, {"problem=null", "problem.dimension=2"});
  CHECK(plan.summary("/points/0/problem/dimension") == "2");
}

TEST_CASE("an option holds a swept key, and is never overwritten") {
  const std::string scenario =
      kBasic + "sweep: {algorithms.0.rho: [1, 2], topology: [{type: ring, agents: 3}]}";
  CHECK(run(scenario, {"algorithms.async-admm.rho=5"}).cell("runs", "algorithms.0.rho") == "5");
  CHECK_THAT(refusal(scenario, {"topology.agents=9"}),
             contains("the sweep replaces all of topology"));
}

}  // namespace
}  // namespace gossipsim::testing
