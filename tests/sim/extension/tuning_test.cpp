#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "tests/sim/extension/scripted.hpp"

namespace gossipsim::testing {
namespace {

class LoneDescent final : public api::Protocol {
 public:
  explicit LoneDescent(double step) : step_(step), x_(api::Vector::Zero(1)) {}

  void on_wake(api::Agent& self) override {
    api::Vector slope(1);
    self.gradient(x_, slope);
    x_ -= step_ * slope;
    self.count_update();
  }
  void on_message(api::Agent& /*self*/, const api::Message& /*message*/) override {}
  const api::Vector& estimate() const override { return x_; }

 private:
  double step_;
  api::Vector x_;
};

api::ProtocolType lone_descent(api::Parameter step) {
  const std::string name = step.name;
  return {"descent", "", {std::move(step)}, [name](api::Agent&, const api::Values& values) {
            return std::make_unique<LoneDescent>(values.at(name));
          }};
}

// With curvature 4, the step 1/4 lands on the minimizer at once.
const std::string kDescent = R"(
topology: {type: path, agents: 1}
problem: {curvature: 4, center: 3}
clocks: periodic
algorithms: [descent]
stop: {time: 200, error: 1e-30}
)";

double step_of(const api::Results& results) {
  return results.statistics.at(0).parameters.at("pace");
}

TEST_CASE("a user's method is tuned, by its auto key or by one that the scenario names") {
  const api::Parameter automatic{.name = "pace",
                                 .automatic = [](const auto&, const auto&) { return 0.003; }};
  CHECK_THAT(step_of(run_with(lone_descent(automatic), kDescent, {"tune=true"})),
             WithinAbs(0.25, 0.025));
  CHECK_THAT(step_of(run_with(lone_descent({"pace", 1e3}), kDescent,
                              {"algorithms.0.tune={pace: [1e-6, 1e6]}"})),
             WithinAbs(0.25, 0.025));
  CHECK(step_of(run_with(lone_descent({"pace", 0.1}), kDescent, {"tune=true"})) == 0.1);
}

TEST_CASE("a user's parameter named tune stays the user's") {
  const api::Results results =
      run_with(lone_descent({"tune", 0.1}), kDescent, {"algorithms.0.tune=0.25"});
  CHECK(results.statistics.at(0).parameters.at("tune") == 0.25);
  CHECK(results.runs.at(0).status == "reached");
}

TEST_CASE("a user's measure of which higher is better tunes and stops, with no optimum") {
  const api::MeasureType nearness{
      "nearness", [](const api::Observation& seen) { return -std::abs(seen.mean()[0] - 3); },
      api::Better::kHigher};
  const auto run = [&](std::vector<std::string> sets) {
    sets.emplace_back("problem.reference=false");
    return api::run_study({.scenario = kDescent,
                           .set = std::move(sets),
                           .extensions = {{lone_descent({"pace", 0.125})}, {}, {nearness}}});
  };
  // Each step halves the distance, and 3/2⁵ is the first below 0.1.
  CHECK(run({"stop={target: {nearness: -0.1}}"}).runs.at(0).curve.at("time").back() == 5);
  CHECK_THAT(
      step_of(run({"stop={time: 3}", "tune.by=nearness", "algorithms.0.tune={pace: [1e-3, 9]}"})),
      WithinAbs(0.25, 0.025));
}

TEST_CASE("cancelling during the trials leaves a study without runs") {
  const api::Results results = api::run_study(
      {.scenario = "topology: {type: ring, agents: 5}\nalgorithms: [async-admm]\ntune: true",
       .on_progress = [](double share) { return share < 0.1; }});
  CHECK_FALSE(results.complete);
  CHECK(results.runs.empty());
}

}  // namespace
}  // namespace gossipsim::testing
