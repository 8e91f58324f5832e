// Models, penalties and a cost's own prox, through the installed headers.

#include <atomic>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <gossipsim/study.hpp>

#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

struct OwnSquares final : api::Model {
  double factor;

  explicit OwnSquares(double of_gradient) : factor(of_gradient) {}
  double value(const api::ConstView& x, const api::Features& features,
               const api::Labels& labels) const override {
    return (features.lazyProduct(x) - labels).squaredNorm() / 2;
  }
  void gradient(const api::ConstView& x, const api::Features& features, const api::Labels& labels,
                api::View out) const override {
    const api::Vector residuals = features.lazyProduct(x) - labels;
    out = features.transpose().lazyProduct(residuals) / factor;
    if (factor == 0) out *= 0;
  }
  std::optional<api::Vector> predict(const api::ConstView& x,
                                     const api::Features& features) const override {
    return features.lazyProduct(x).array().sign();
  }
};

struct OwnNorm final : api::Penalty {
  double weight;

  explicit OwnNorm(double its_weight) : weight(its_weight) {}
  double value(const api::ConstView& x) const override { return weight * x.lpNorm<1>(); }
  void prox(double step, const api::ConstView& point, api::View out) const override {
    out = point.array().sign() * (point.array().abs() - step * weight).max(0);
  }
};

struct CountedBowl final : api::ProximalCost {
  double center;
  std::atomic<int>& calls;

  CountedBowl(double its_center, std::atomic<int>& its_calls)
      : center(its_center), calls(its_calls) {}
  double value(const api::ConstView& x) const override {
    return (x.array() - center).square().sum() / 2;
  }
  void gradient(const api::ConstView& x, api::View out) const override { out = x.array() - center; }
  double smoothness() const override { return 1; }
  void prox(double step, const api::ConstView& point, api::View out) const override {
    ++calls;
    out = (point.array() + step * center) / (1 + step);
  }
};

struct Inspector final : api::Protocol {
  api::Vector x;
  double at_zero;

  explicit Inspector(api::Agent& self)
      : x(self.random_normal(self.dimension())),
        at_zero(self.value(0 * x) / static_cast<double>(self.rows())) {}
  void on_wake(api::Agent& self) override { self.count_update(); }
  void on_message(api::Agent& /*self*/, const api::Message& /*message*/) override {}
  const api::Vector& estimate() const override { return x; }
};

api::StudyRequest learning_request(const std::vector<std::string>& sets) {
  api::StudyRequest request{R"(
topology: {type: ring, agents: 4}
problem: {type: least-squares, data: {type: clusters, rows: 50, features: 3}, test: {share: 0.2}}
algorithms: [{type: daspdsds, tau: 0.01, mu: 1, batch: 3, estimator: saga}, {type: async-admm, rho: 5}]
network: {delay: 0.4, loss: 0.2}
stop: {time: 30}
record: {states: all, points: 3})",
                            sets};
  request.extensions.models = {
      {"own-squares",
       "",
       {{"factor", 1}},
       [](const api::Values& values) { return std::make_unique<OwnSquares>(values.at("factor")); },
       true}};
  request.extensions.penalties = {{"own-norm", "", {{"weight", 1}}, [](const api::Values& values) {
                                     return std::make_unique<OwnNorm>(values.at("weight"));
                                   }}};
  request.extensions.protocols = {{.name = "inspector", .make = [](api::Agent& self, auto&) {
                                     return std::make_unique<Inspector>(self);
                                   }}};
  return request;
}

TEST_CASE("a model with a penalty has the iterates of the built-in lasso") {
  const api::Results theirs = api::run_study(learning_request({"problem.l1=6"}));
  const api::Results ours = api::run_study(learning_request(
      {"problem.type=own-squares", "problem.data={type: clusters, rows: 50, features: 3}",
       "problem.test={share: 0.2}", "problem.penalty={type: own-norm, weight: 6}"}));
  REQUIRE(ours.runs.size() == 2);
  for (std::size_t run = 0; run < 2; ++run) {
    const auto& path = ours.runs[run].trajectory;
    REQUIRE(path.size() == 4);
    CHECK(path.back() == ours.runs[run].states);
    for (std::size_t j = 0; j < 3; ++j)
      CHECK(std::abs(path[1][2][j] - theirs.runs[run].trajectory[1][2][j]) < 1e-12);
    CHECK(std::abs(ours.runs[run].curve.at("gap").back() -
                   theirs.runs[run].curve.at("gap").back()) < 1e-11);
    CHECK(ours.runs[run].curve.at("test_accuracy").back() > 0.7);
  }
}

TEST_CASE("a model's wrong gradient draws a warning, and its NaN an error") {
  const auto with_factor = [](const std::string& factor) {
    return api::run_study(learning_request(
        {"problem={type: own-squares, data: {type: clusters, rows: 50, features: 3}, factor: " +
         factor + "}"}));
  };
  CHECK_THAT(with_factor("2").warnings.at(0), contains("the gradient disagrees with the value"));
  CHECK_THROWS_WITH(with_factor("0"),
                    contains(R"(own-squares, for agent "1": gradient() returns NaN)"));
}

TEST_CASE("a cost's own prox takes the place of the inner solve") {
  std::atomic<int> calls = 0;
  api::StudyRequest request =
      learning_request({"problem=bowl", "algorithms=[async-admm]", "stop.time=200"});
  request.extensions.problems = {
      {"bowl", "", {}, [&calls](const api::CostRequest& whose, const api::Values&) {
         return std::make_unique<CountedBowl>(whose.agent, calls);
       }}};
  const api::RunRecord run = api::run_study(request).runs.at(0);
  CHECK(std::abs(run.states[0][0] - 1.5) < 1e-8);
  CHECK(calls >= run.curve.at("updates").back());
}

TEST_CASE("a measure sees a user's agents, which see their rows and values") {
  api::StudyRequest request = learning_request({"algorithms=[inspector, async-admm]"});
  request.extensions.measures = {
      {"at_zero", [](const api::Observation& at) {
         const auto* own = dynamic_cast<const Inspector*>(at.protocol(3));
         return own != nullptr && at.round_protocol(3) == nullptr ? own->at_zero : -1;
       }}};
  const api::Results results = api::run_study(request);
  CHECK(results.runs[0].curve.at("at_zero").back() == 0.5);  // The labels are ±1.
  CHECK(results.runs[1].curve.at("at_zero").back() == -1);
  CHECK(results.runs[0].states[0][0] != results.runs[0].states[0][1]);
}

}  // namespace
}  // namespace gossipsim::testing
