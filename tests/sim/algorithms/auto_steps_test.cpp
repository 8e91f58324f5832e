// `auto` steps against other steps, by simulated time. bench/steps.py has the whole table.

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>

#include "tests/support/catch.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

const std::string kLogistic = R"(
topology: {type: ring, agents: 8}
problem: {type: logistic, l2: 1, data: {path: scenarios/data/heart_scale}}
algorithms: [async-admm]
stop: {time: 1e5, error: 1e-8}
)";

double time_to_error(const std::string& scenario, const Sets& sets = {}) {
  return least(run(scenario, sets).column("statistics", "time_to_error"));
}

TEST_CASE("ADMM on a star is near its best", "[slow]") {
  for (const std::string agents : {"20", "200", "1000"}) {
    const std::string scenario = "topology: {type: star, agents: " + agents + "}\n" +
                                 "algorithms: [async-admm]\nreplications: 5\n" +
                                 "stop: {time: 2000, error: 1e-8}";
    INFO(agents);
    CHECK(time_to_error(scenario) < 1.25 * time_to_error(scenario, {"algorithms.0.rho=1.4"}));
  }
}

TEST_CASE("auto is near the best on logistic regression", "[slow]") {
  const struct {
    std::string name;
    std::string key;
    double bound;
  } methods[] = {{"async-admm", "rho", 2},
                 {"sync-admm", "rho", 2},
                 {"daspdsds", "mu", 2},
                 {"distributed-admmds+", "mu", 2},
                 {"distributed-cdpd", "sigma", 2},
                 {"gradient-tracking", "step", 5},
                 {"pg-extra", "step", 5}};
  for (const auto& method : methods) {
    INFO(method.name);
    const std::string chosen = "algorithms=[" + method.name + "]";
    const Results automatic = run(kLogistic, {chosen});
    const double time = automatic.value("statistics", "time_to_error");
    Numbers others;
    for (int power = -4; power <= 4; ++power)
      others.push_back(std::ldexp(automatic.parameter(method.key), power));
    const std::string sweep = "sweep={algorithms.0." + method.key + ": " + written(others) + "}";
    CHECK(time <
          method.bound * time_to_error(kLogistic, {chosen, "stop.time=" + written(time), sweep}));
  }
}

TEST_CASE("SAGA is not held to its roughest row", "[slow]") {
  for (const auto& [method, l2] :
       {std::pair{"gradient-tracking", "0.1"}, std::pair{"daspdsds", "10"}}) {
    Sets sets{std::string("algorithms=[{batch: 1, estimator: saga, type: ") + method + "}]",
              std::string("problem.l2=") + l2, "replications=3"};
    CAPTURE(sets);
    const double automatic = time_to_error(kLogistic, sets);
    sets.emplace_back("tune=true");
    CHECK(automatic < 5 * time_to_error(kLogistic, sets));
    sets.back() = "behavior=2";
    CHECK(automatic < 0.8 * time_to_error(kLogistic, sets));
  }
}

TEST_CASE("a good step for gradient tracking draws no warning") {
  const std::string method = "algorithms=[gradient-tracking]";
  const double automatic = check(kLogistic, {method}).parameter("step");
  const auto warnings = [&](double factor) {
    return check(kLogistic, {method, "algorithms.0.step=" + written(factor * automatic)})
        .summary("/warnings");
  };
  CHECK(warnings(2) == "[]");
  CHECK(warnings(100) != "[]");
}

TEST_CASE("auto does not jump as a penalty changes", "[slow]") {
  Numbers l2;
  Numbers l1;
  for (int power = -8; power < 32; ++power) l2.push_back(std::pow(10, -power / 4.0));
  for (int power = -10; power < 50; ++power) l1.push_back(std::pow(1.1, power));
  for (const auto& [penalty, values] : {std::pair{"l2", l2}, std::pair{"l1", l1}}) {
    for (const auto& [method, key] :
         {std::pair{"async-admm", "rho"}, std::pair{"minibatch-admmds+", "mu"}}) {
      const Sets sets{std::string("algorithms=[") + method + "]",
                      std::string("sweep={problem.") + penalty + ": " + written(values) + "}"};
      CAPTURE(sets);
      const Results plan = check(kLogistic, sets);
      for (std::size_t point = 1; point < values.size(); ++point) {
        const double ratio = plan.parameter(key, point) / plan.parameter(key, point - 1);
        CHECK(std::abs(std::log(ratio)) < std::log(1.6));
      }
    }
  }
}

TEST_CASE("auto needs no reference") {
  for (const char* penalty : {"problem.l2=1e-5", "problem.l1=5"}) {
    const double rho = check(kLogistic, {penalty}).parameter("rho");
    CHECK_THAT(
        check(kLogistic, {penalty, "stop={time: 1}", "problem.reference=false"}).parameter("rho"),
        WithinAbs(rho, 0.1 * rho));
  }
}

TEST_CASE("fewer rows than features leave a usable step") {
  const std::string scenario =
      "topology: {type: ring, agents: 8}\nalgorithms: [daspdsds]\nstop: {time: 1e4, gap: 1e-6}\n"
      "problem: {type: least-squares, "
      "data: {type: sparse-signal, features: 32, rows: 16, nonzeros: 3}}";
  const double given = time_to_error(scenario, {"algorithms.0.mu=1"});
  CHECK(std::isfinite(given));
  CHECK(time_to_error(scenario) < 4 * given);
}

TEST_CASE("a heavy tail under fifo leaves a usable step") {
  for (const std::string method : {"gradient-tracking", "gossip-average"}) {
    INFO(method);
    CHECK(std::isfinite(
        time_to_error("topology: {type: ring, agents: 6}\nproblem: average\nreplications: 7\n"
                      "stop: {time: 20000, error: 1e-8}\n"
                      "network: {fifo: true, delay: {type: pareto, mean: 1, shape: 1.3}}",
                      {"algorithms=[" + method + "]"})));
  }
}

}  // namespace
}  // namespace gossipsim::testing
