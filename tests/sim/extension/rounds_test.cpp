// A user's method in rounds gets all that a built-in one does.

#include <algorithm>
#include <cstddef>
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "tests/sim/extension/scripted.hpp"

namespace gossipsim::testing {
namespace {

constexpr double kRoundStep = 0.1;

// x⁺ = W x − γ ∇f(x), written with no thought of changing graphs.
struct OwnDescent final : api::RoundProtocol {
  api::Vector x = api::Vector::Zero(2);

  void on_round(api::Agent& self, api::Round& round) override {
    api::Vector next = x;
    self.gradient(x, next);
    next = x - kRoundStep * next;
    for (std::size_t link = 0; link < self.degree(); ++link)
      next += self.mixing_weight(link) * (round.heard(link) - x);
    x = next;
    self.count_update();
    round.publish({x});
  }
  const api::Vector& estimate() const override { return x; }
};

// Each agent begins with its index, and shares all that it has among itself and its receivers.
struct OwnSharing final : api::RoundProtocol {
  api::Vector kept = api::Vector::Zero(2);
  api::Vector held = kept;

  void on_round(api::Agent& self, api::Round& round) override {
    if (round.number() > 6) return round.publish({kept});
    if (round.number() == 0) kept.setConstant(static_cast<double>(self.index()));
    double shares = 1;
    for (std::size_t link = 0; link < self.degree(); ++link) {
      if (self.can_hear(link)) kept += round.heard(link);
      shares += self.can_send(link) ? 1 : 0;
    }
    held = kept;
    kept /= shares;
    self.count_update();
    round.publish({kept});
  }
  const api::Vector& estimate() const override { return held; }
};

struct OwnIndifference final : api::RoundProtocol {
  api::Vector x = api::Vector::Zero(2);

  void on_round(api::Agent& self, api::Round& /*round*/) override { self.count_update(); }
  const api::Vector& estimate() const override { return x; }
};

template <class Method>
api::Results run_rounds(const std::vector<std::string>& sets) {
  return run_with(
      {.name = "own", .make_rounds = [](auto&, auto&) { return std::make_unique<Method>(); }}, R"(
topology:
  type: sequence
  period: round
  graphs:
    - {type: edges, edges: [[1, 2], [3, 4], [2, 3]]}
    - {type: edges, edges: [[4, 1]]}
    - {type: edges, edges: [[1, 3], [1, 2]]}
problem: {dimension: 2}
network: {delay: {type: exponential, mean: 1}, loss: 0.2}
algorithms: [own]
stop: {time: 150}
record: {states: true}
)",
      sets);
}

bool warns(const api::Results& results, const std::string& words) {
  return std::ranges::any_of(results.warnings, [&](const std::string& warning) {
    return warning.find(words) != std::string::npos;
  });
}

const std::string kBesideBuiltIn = "algorithms=[own, {type: sync-gradient, step: 0.1, power: 0}]";

TEST_CASE("a user's descent in rounds is the built-in one, by round and in Lockstep") {
  const auto sets =
      GENERATE(std::vector<std::string>{kBesideBuiltIn},
               std::vector<std::string>{kBesideBuiltIn, "topology={type: star, agents: 4}",
                                        "network={}", "clocks=periodic", "stop={bits: 20000}"});
  const api::Results results = run_rounds<OwnDescent>(sets);
  const api::RunRecord& own = results.runs.at(0);
  const api::RunRecord& built_in = results.runs.at(1);
  CHECK(own.curve.at("bits") == built_in.curve.at("bits"));
  CHECK(own.curve.at("updates").back() > 40);
  for (std::size_t v = 0; v < 4; ++v)
    CHECK_THAT(own.states.at(v).back(), WithinAbs(built_in.states.at(v).back(), 1e-12));
  CHECK(!warns(results, "ignored"));
}

TEST_CASE("can_send tells of the next round's links, so shares keep their sum") {
  const api::Results results =
      run_rounds<OwnSharing>({"topology.graphs.0.directed=true", "topology.graphs.1.directed=true",
                              "stop.time=900", "network.link_failures={mean_up: 5, mean_down: 2}"});
  double sum = 0;
  for (const auto& state : results.runs.at(0).states) sum += state.back();
  CHECK(results.runs.at(0).lost > 0);
  CHECK(results.runs.at(0).states.at(0).back() > 0.5);
  CHECK_THAT(sum, WithinAbs(0 + 1 + 2 + 3, 1e-12));
}

TEST_CASE(
    "a method that never asks for a round's links is told, and one-way links have no weight") {
  CHECK(warns(run_rounds<OwnIndifference>({}), "ignored which links each round has"));
  CHECK(mentions(failure_of<std::exception>(
                     [] { run_rounds<OwnDescent>({"topology.graphs.0.directed=true"}); }),
                 "one-way"));
}

TEST_CASE("rounds that are always repeated are warned of an overload, and it happens") {
  const std::string method = GENERATE("own", "pg-extra");
  const auto run = [&](const std::string& resend) {
    return run_rounds<OwnDescent>({"topology={type: ring, agents: 4}", "network={bandwidth: 64}",
                                   "stop.time=1000",
                                   "algorithms=[{type: " + method + ", resend: " + resend + "}]"});
  };
  CHECK(warns(run("always"), "is offered 3 times the bits"));
  CHECK(warns(run("always"), "piled up"));
  CHECK(!warns(run("on-request"), "is offered"));
  CHECK(!warns(run("on-request"), "piled up"));
}

}  // namespace
}  // namespace gossipsim::testing
