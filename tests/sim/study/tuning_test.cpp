// What `tune` searches, what it chooses, and what it says.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>

#include "tests/support/catch.hpp"
#include "tests/support/scratch_file.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

const std::string kTuned = kBasic + "tune: true\nstop: {time: 2000, error: 1e-8}\n";
const std::string kUneven =
    kKite + "replications: 9\nrecord: {points: 1}\nproblem: {curvature: [0.1, 1, 10, 3, 0.3]}\n";
const Row kChosen{{"chosen", "1"}};

double chosen(const Results& results, const std::string& column) {
  return results.value("tuning", column, kChosen);
}

std::ptrdiff_t place_of_least(const Numbers& values) {
  return std::ranges::min_element(values) - values.begin();
}

TEST_CASE("gradient descent is tuned to its closed form") {
  // The Hessian is diag(1, 100), so 2/101 is the best step, and shrinks the error by (99/101)².
  const ScratchFile rows("rows", "1 1:1\n10 2:10\n");
  const Results results =
      run("algorithms: [{type: forward-backward, tau: 1e-4, tune: {tau: [1e-5, 1]}}]\n"
          "stop: {time: 1e5, error: 1e-12}\nproblem: {type: least-squares}",
          {"problem.data.path=" + rows.path().string()});
  const auto passes = [](double tau) {
    double k = 0;
    while (std::pow(1 - tau, 2 * k) + std::pow(1 - 100 * tau, 2 * k) > 1e-12) ++k;
    return k;
  };
  const double tau = results.parameter("tau");
  const double one_notch_below = 2.0 / 101 / std::pow(2, 0.125);
  REQUIRE((one_notch_below < tau && tau < 2.0 / 100));
  CHECK(results.value("runs", "time") == passes(tau));
  CHECK(passes(tau) <= passes(one_notch_below));
  CHECK_THAT(results.said, contains("only where the search starts"));
  for (const char* status : {"diverged", "cut"})
    CHECK(!results.table("tuning", {{"status", status}}).empty());
}

TEST_CASE("the choice rivals the best of a grid", "[slow]") {
  const struct {
    std::string name;
    std::string key;
    std::size_t searched_keys;
  } methods[] = {{"async-admm", "rho", 1},
                 {"daspdsds", "mu", 2},
                 {"pg-extra", "step", 1},
                 {"gradient-tracking", "step", 1}};
  for (const auto& method : methods) {
    INFO(method.name);
    const std::string scenario = kUneven + "algorithms: [" + method.name + "]\n" +
                                 "network: {delay: {type: exponential, mean: 0.5}}\n" +
                                 "stop: {time: 1500, error: 1e-8, hold: 0.1}";
    const double start = check(scenario).parameter(method.key);
    const Numbers grid =
        run(scenario, {"sweep={algorithms.0." + method.key + ": {from: " + written(start / 8) +
                       ", to: " + written(start * 8) + ", points: 13, spacing: log}}"})
            .column("statistics", "time_to_error");
    CHECK((place_of_least(grid) > 0 && place_of_least(grid) < 12));
    const Results tuned = run(scenario, {"tune=true"});
    CHECK(tuned.value("statistics", "time_to_error") < 1.2 * least(grid));
    CHECK(tuned.table("tuning").size() <= 40 * method.searched_keys);
  }
}

TEST_CASE("two keys rival the best of a grid over both", "[slow]") {
  const std::string scenario =
      kUneven + "algorithms: [daspdsds]\nstop: {time: 600, error: 1e-8, hold: 0.1}";
  const Numbers grid =
      run(scenario, {"sweep={algorithms.0.tau: {from: 0.03125, to: 2, points: 13, spacing: log}, "
                     "algorithms.0.mu: {from: 0.0625, to: 16, points: 17, spacing: log}}"})
          .column("statistics", "time_to_error");
  const std::ptrdiff_t tau = place_of_least(grid) / 17;
  const std::ptrdiff_t mu = place_of_least(grid) % 17;
  CHECK((tau > 0 && tau < 12 && mu > 0 && mu < 16));
  CHECK(run(scenario, {"tune=true"}).value("statistics", "time_to_error") < 1.2 * least(grid));
}

TEST_CASE("the runs are those of the chosen numbers") {
  const Results tuned = run(kTuned, {"algorithms=[daspdsds]", "replications=2"});
  CHECK(tuned.parameter("tau") == chosen(tuned, "tau"));
  CHECK(tuned.parameter("mu") == chosen(tuned, "mu"));
  CHECK(chosen(tuned, "cost") == least(tuned.column("tuning", "cost")));
  const Results given = run(kTuned, {"tune=false", "replications=2", "algorithms=[daspdsds]",
                                     "algorithms.0.tau=" + written(tuned.parameter("tau")),
                                     "algorithms.0.mu=" + written(tuned.parameter("mu"))});
  CHECK(given.files.at("curves.csv") == tuned.files.at("curves.csv"));
  CHECK(!given.files.contains("tuning.csv"));
  CHECK(run(tuned.files.at("scenario.yaml")).files.at("tuning.csv") ==
        tuned.files.at("tuning.csv"));
}

TEST_CASE("given numbers stay, and the summary says which is which") {
  const Results results =
      run(kTuned, {"algorithms=[{type: daspdsds, tau: 0.3}, {type: async-admm, rho: 2}, "
                   "{type: pg-extra, tune: false}, minibatch-admmds+]"});
  const Texts steps{R"({"mu":"tuned","tau":"given"})", R"({"rho":"given"})", R"({"step":"auto"})",
                    R"({"mu":"tuned","tau":"tuned"})"};
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::string algorithm = "/points/0/algorithms/" + std::to_string(i);
    CHECK(results.summary(algorithm + "/steps") == steps[i]);
    CHECK_THAT(results.summary(algorithm + "/parameters"), !contains(R"("tune")"));
  }
  CHECK(results.parameter("tau") == 0.3);
  CHECK(results.summary("/points/0/algorithms/3/parameters/batches") == "5");
  CHECK_THAT(results.said, contains(R"("async-admm" has no auto step)"));
}

TEST_CASE("an algorithm names its own keys, and is warned of an edge") {
  const Results results = run(kBasic + "stop: {time: 2000, error: 1e-8}",
                              {"algorithms.0.tune={rho: [5, 50], relaxation: [0.1, 0.9]}"});
  CHECK(least(results.column("tuning", "rho")) >= 5);
  CHECK(most(results.column("tuning", "rho")) <= 50);
  CHECK(distinct(results.cells("tuning", "relaxation")) > 3);
  CHECK(results.cell("tuning", "rho", kChosen) == "5");
  for (const std::string& said : {results.said, results.summary("/warnings")})
    CHECK_THAT(said, contains("rho 5 is at the edge of its range"));
}

TEST_CASE("an edge that is the key's own limit draws no warning") {
  for (const auto& [tune, edge] : {std::pair{"true", "1"}, std::pair{"{relaxation: [0.1, 1]}", "1"},
                                   std::pair{"{relaxation: [0.1, 0.5]}", "0.5"}}) {
    const Results results =
        run(kTuned,
            {"topology={type: ring, agents: 6}",
             std::string("algorithms=[{type: async-pg-extra, step: 0.1, tune: ") + tune + "}]"});
    CHECK(results.cell("tuning", "relaxation", kChosen) == edge);
    CHECK(contains("at the edge").match(results.said) == (std::string(edge) != "1"));
  }
}

TEST_CASE("a schedule is tuned by its parts") {
  const Results results =
      run(kTuned, {"algorithms=[{type: daspdsds, tau: {start: 0.05, end: 0.05}, "
                   "tune: {tau.end: [0.01, 2]}}]"});
  CHECK(results.parameter("tau/start") == 0.05);
  CHECK(results.parameter("tau/end") == chosen(results, "tau.end"));
  CHECK(results.parameter("tau/end") > 0.1);
}

TEST_CASE("passing a bound is said") {
  const Results results =
      run(kTuned, {"algorithms=[daspdsds]", "topology={type: ring, agents: 8}"});
  CHECK(1 / results.parameter("tau") - 1 / results.parameter("mu") < 0.25);  // Half of L = 1/2.
  CHECK_THAT(results.said, contains(R"(tuning "daspdsds": tau)") && contains("theorem's range"));
}

TEST_CASE("trials have their own seeds") {
  const Results results = run(kTuned, {"replications=3", "stop.hold=0.25"});
  const Numbers times = results.column("runs", "time");
  CHECK_THAT(chosen(results, "cost"),
             !WithinRel(std::accumulate(times.begin(), times.end(), 0.0) / 3, 1e-6));
  CHECK(run(kTuned, {"replications=8"}).files.at("tuning.csv") == results.files.at("tuning.csv"));
}

TEST_CASE("a dip does not count, and a trial may hold past the limit") {
  const std::string scenario =
      "topology: {type: path, agents: 12}\nclocks: periodic\nalgorithms: [sync-admm]\n"
      "stop: {time: 400, error: 1e-5}\nrecord: {points: 1}";
  const std::string tune = "algorithms.0.tune={rho: [5, 100]}";
  const Results tuned = run(scenario, {tune});
  const Row reached{{"status", "reached"}};
  const std::string sweep =
      "sweep={algorithms.0.rho: " + written(tuned.column("tuning", "rho", reached)) + "}";
  const Numbers held = run(scenario, {sweep, "stop.hold=0.25"}).column("runs", "time");
  CHECK(tuned.column("tuning", "cost", reached) == held);
  CHECK(run(scenario, {sweep, "stop.hold=0"}).column("runs", "time") != held);
  CHECK(chosen(run(scenario, {tune, "stop.time=" + written(least(held) + 1)}), "cost") ==
        least(held));
}

TEST_CASE("only trials that cannot win are cut short") {
  const std::string scenario = kKite + "algorithms: [sync-admm]\nclocks: periodic\n" +
                               "stop: {time: 2000, error: 1e-8, hold: 0.25}";
  const Results results = run(scenario, {"tune=true"});
  const Rows cut = results.table("tuning", {{"status", "cut"}});
  CHECK(!cut.empty());
  for (const Row& trial : cut) {
    CHECK(trial.at("runs") == "1");
    CHECK(run(scenario, {"algorithms.0.rho=" + trial.at("rho")}).value("runs", "time") >
          3 * chosen(results, "cost"));
  }
}

TEST_CASE("rounding does not decide") {
  const Results results = run(kTuned, {"stop={time: 2000}"});
  CHECK(results.cell("tuning", "status", kChosen) == "reached");
  CHECK(std::abs(std::log2(chosen(results, "rho") / chosen(run(kTuned), "rho"))) < 1);
}

TEST_CASE("a search in which all diverges says so") {
  const Results results = run(kTuned, {"algorithms=[{type: pg-extra, tune: {step: [50, 500]}}]"});
  const Texts statuses = results.cells("tuning", "status");
  CHECK((distinct(statuses) == 1 && statuses[0] == "diverged"));
  CHECK_THAT(results.said, contains("every trial diverged"));
}

TEST_CASE("with resample, the choice shown is that of the first draw") {
  for (const std::string behavior : {"2", "3"}) {
    const std::string scenario =
        "topology: {type: regular, agents: 8, degree: 3}\nalgorithms: [async-admm]\n"
        "stop: {time: 2000, error: 1e-8}\nresample: true\nreplications: 3\nbehavior: " +
        behavior;
    const Results tuned = run(scenario, {"tune=true"});
    const Rows given =
        run(scenario, {"algorithms.0.rho=" + written(chosen(tuned, "rho"))}).table("runs");
    for (std::size_t draw = 0; draw < 3; ++draw)
      CHECK((given.at(draw) == tuned.table("runs").at(draw)) == (draw == 0 || behavior == "2"));
  }
}

}  // namespace
}  // namespace gossipsim::testing
