// What decides between trials.

#include <cstddef>
#include <set>
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

const std::string kClasses = R"(
topology: {type: ring, agents: 6}
problem:
  type: logistic
  l2: 1
  data: {type: clusters, rows: 120, features: 6, distance: 2}
  split: by-label
  test: {share: 0.3}
clocks: periodic
algorithms: [{type: sync-gradient, power: 0}]
tune: {replications: 1}
stop: {time: 30}
)";
const std::string kSearch = "/points/0/algorithms/0/tuning/";
const Row kWinner{{"chosen", "1"}};

double best(const std::string& measure, const Numbers& values) {
  return measure == "test_accuracy" ? most(values) : least(values);
}

TEST_CASE("another cost decides") {
  for (const std::string by : {"updates", "messages", "bits"}) {
    const Results results = run(kKite + "algorithms: [sync-admm]\nclocks: periodic\n" +
                                    "stop: {time: 2000, error: 1e-8, hold: 0.25}",
                                {"tune={replications: 2, by: " + by + "}"});
    CHECK(results.cell("tuning", "by", kWinner) == by);
    CHECK(results.cell("tuning", "runs", kWinner) == "2");
    CHECK(results.value("tuning", "cost", kWinner) == results.value("runs", by));
  }
}

TEST_CASE("without a reachable target, the final error decides") {
  for (const bool has_target : {false, true}) {
    const std::string scenario = kKite + "algorithms: [sync-gradient]\nclocks: periodic\nstop: " +
                                 (has_target ? "{time: 30, error: 1e-20}" : "{time: 30}");
    const Results results = run(scenario, {"tune=true"});
    CHECK(results.cell("tuning", "status", kWinner) == "limit");
    CHECK(results.value("tuning", "error", kWinner) == least(results.column("tuning", "error")));
    CHECK(contains("no trial reached stop.error").match(results.said) == has_target);
    const Results grid =
        run(scenario, {"sweep={algorithms.0.step: {from: 0.01, to: 3, points: 17, spacing: log}}"});
    CHECK(results.value("runs", "error") < 1.2 * least(grid.column("runs", "error")));
  }
}

TEST_CASE("a gap is not reached by a step that diverges") {
  const std::string scenario =
      "{topology: {type: ring, agents: 20}, problem: {curvature: 1}, clocks: periodic, "
      "algorithms: [diging], tune: true, stop: {time: 5000, gap: 1e-10}}";
  CHECK(run(scenario, {"behavior=2"}).value("runs", "error") > 1);
  const std::string step = run(scenario).cell("tuning", "step", kWinner);
  CHECK(run(scenario, {"tune=false", "algorithms.0.step=" + step, "stop={time: 5000}"})
            .value("runs", "error") < 1e-20);
}

TEST_CASE("a measure at the end decides") {
  for (const std::string by : {"test_accuracy", "train_loss", "agent_gap", "consensus"}) {
    INFO(by);
    const Results results = run(kClasses, {"tune.by=" + by});
    Numbers steps;
    Numbers costs;
    for (const Row& trial : results.table("tuning")) {
      if (trial.at("status") == "diverged") continue;
      steps.push_back(std::stod(trial.at("step")));
      costs.push_back(std::stod(trial.at("cost")));
    }
    const Results each = run(kClasses, {"tune=false", "record.measures=[" + by + "]",
                                        "sweep={algorithms.0.step: " + written(steps) + "}"});
    const Numbers ends = each.column("runs", by);
    REQUIRE(ends.size() == costs.size());
    for (std::size_t i = 0; i < ends.size(); ++i) CHECK_THAT(costs[i], WithinRel(ends[i], 1e-12));
    CHECK(results.value("runs", by) == best(by, ends));
    CHECK(distinct(each.cells("runs", by)) > 3);
    CHECK(results.summary("/points/0/main_outcome") == by);
    CHECK(contains("optimistic").match(results.said) == (by == "test_accuracy"));
  }
}

TEST_CASE("where nothing is reached, the target's own measure decides") {
  const struct {
    Sets sets;
    std::string measure;
  } cases[] = {
      {{}, "agent_gap"},
      {{"problem.reference=false"}, "train_loss"},
      {{"problem=quadratic"}, "error"},
      {{"stop.gap=0"}, "agent_gap"},
      {{"stop.error=0"}, "error"},
      {{"stop.target={consensus: 1, test_accuracy: 1}"}, "test_accuracy"},
      {{"problem={type: svm, reference: false, data: {type: clusters, rows: 30, features: 2}}",
        "algorithms=[cdpd]", "stop={time: 5, duality_gap: 0}"},
       "duality_gap"}};
  for (const auto& each : cases) {
    CAPTURE(each.sets);
    const Results results = run(kClasses, each.sets);
    CHECK(results.summary(kSearch + "final") == each.measure);
    CHECK(results.column("runs", each.measure).size() == 1);
    CHECK(results.value("tuning", "error", kWinner) ==
          best(each.measure, results.column("tuning", "error")));
  }
}

TEST_CASE("of several bounds, the first that a trial misses ranks it") {
  const Results results = run(kClasses, {"stop.target={consensus: 1e-30, train_loss: 0.6}"});
  CHECK(results.summary(kSearch + "final") == "consensus");
  std::set<std::string> met_at_the_limit;
  Numbers errors_past_one_bound;
  const Numbers errors = results.column("tuning", "error");
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::string trial = kSearch + "trials/" + std::to_string(i);
    const std::string met = results.summary(trial + "/met");
    if (results.summary(trial + "/status") == "limit") met_at_the_limit.insert(met);
    if (met == "1") errors_past_one_bound.push_back(errors[i]);
  }
  CHECK(met_at_the_limit == std::set<std::string>{"0", "1"});
  CHECK(std::stod(results.summary(kSearch + "trials/" + results.summary(kSearch + "choice") +
                                  "/error")) == least(errors_past_one_bound));
  CHECK(results.value("runs", "train_loss") <= 0.6);
}

TEST_CASE("tuning by a measure beside a target draws a warning") {
  const std::string scenario = kBasic + "tune: {by: consensus}";
  CHECK(check(scenario).summary("/warnings") == "[]");
  CHECK_THAT(check(scenario, {"stop.error=1e-6"}).summary("/warnings"),
             contains("not to reach the target soon"));
}

TEST_CASE("what is recorded plays no part in a search") {
  for (const char* stop : {"{time: 50, error: 1e-20}", "{updates: 300}"}) {
    const std::string scenario = kKite + "algorithms: [gossip-gradient]\ntune: true\nstop: " + stop;
    const Results plain = run(scenario, {"record.by=time"});
    for (const std::string& status : plain.cells("tuning", "status"))
      CHECK((status == "limit" || status == "diverged"));
    for (const char* record : {"record={by: updates}", "record={points: 3, spacing: log}",
                               "record={measures: [gradient_norm], relative_change: [0.1]}"})
      CHECK(run(scenario, {record}).files.at("tuning.csv") == plain.files.at("tuning.csv"));
  }
}

}  // namespace
}  // namespace gossipsim::testing
