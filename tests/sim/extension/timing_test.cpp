// Compute times and bandwidth hold for users' own methods.

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "tests/sim/extension/scripted.hpp"

namespace gossipsim::testing {
namespace {

const std::string kPair = R"(
topology: {type: path, agents: 2}
problem: {dimension: 3}
clocks: {type: script, wakeups: [[1, 1]]}
compute: {mean: 2}
algorithms: [scripted]
stop: {time: 20}
)";

using Heard = std::vector<std::pair<double, double>>;

TEST_CASE("each step of a handler takes time, and its timers and messages wait for the last") {
  std::vector<double> times;
  const Script script{
      .wake =
          [](api::Agent& self) {
            self.send(0, 0, {});
            self.set_timer(0, 0.5);
            for (int step = 0; step < 3; ++step) self.count_update();
          },
      .message = [&](api::Agent& self, const auto&) { times.push_back(self.now()); },
      .timer = [&](api::Agent& self, int) { times.push_back(self.now()); }};
  const api::RunRecord run = run_with(scripted_type(script), kPair).runs.at(0);
  CHECK(times == std::vector<double>{7, 7});
  CHECK(run.busy == 6.0 / (2 * 20));
}

TEST_CASE("a busy agent keeps the newest message of each kind, in order, or else all") {
  Heard heard;
  const Script script{.wake =
                          [](api::Agent& self) {
                            if (self.index() == 1) return self.count_update();
                            for (const int number : {1, 2, 3}) self.send(0, number % 2, {}, number);
                          },
                      .message =
                          [&](api::Agent& self, const api::Message& message) {
                            heard.emplace_back(self.now(), message.number);
                          }};
  const std::string wakeups = "clocks.wakeups=[[1, 2], [2, 1]]";
  CHECK(run_with(scripted_type(script), kPair, {wakeups}).runs.at(0).lost == 1);
  CHECK(std::exchange(heard, {}) == Heard{{3, 2}, {3, 3}});
  CHECK(run_with(scripted_type(script), kPair, {wakeups, "compute.inbox=all"}).runs.at(0).lost ==
        0);
  CHECK(heard == Heard{{3, 1}, {3, 2}, {3, 3}});
}

TEST_CASE("with answers_while_busy, only what follows a step waits for it") {
  Heard heard;
  const Script script{.wake =
                          [](api::Agent& self) {
                            self.send(0, 0, {}, 1);
                            self.count_update();
                            self.send(0, 0, {}, 2);
                          },
                      .message =
                          [&](api::Agent& self, const api::Message& message) {
                            heard.emplace_back(self.now(), message.number);
                            if (message.number == 1) self.send(0, 0, {}, 3);
                          }};
  api::ProtocolType type = scripted_type(script);
  type.answers_while_busy = true;
  const api::RunRecord run = run_with(type, kPair).runs.at(0);
  CHECK(heard == Heard{{1, 1}, {1, 3}, {3, 2}});
  CHECK(run.busy == 2.0 / (2 * 20));
}

TEST_CASE("with answers_while_busy, a step for a message waits its turn") {
  Heard heard;
  const Script script{.wake =
                          [](api::Agent& self) {
                            if (self.index() == 1) return self.count_update();
                            for (const int number : {1, 2}) self.send(0, 0, {}, number);
                          },
                      .message =
                          [&](api::Agent& self, const api::Message& message) {
                            if (self.index() == 0)
                              return void(heard.emplace_back(self.now(), message.number));
                            self.count_update();
                            self.send(0, 0, {}, message.number);
                          }};
  api::ProtocolType type = scripted_type(script);
  type.answers_while_busy = true;
  const api::RunRecord run = run_with(type, kPair, {"clocks.wakeups=[[1, 2], [2, 1]]"}).runs.at(0);
  CHECK(heard == Heard{{5, 1}, {7, 2}});
  CHECK(run.lost == 0);
  CHECK(run.busy == 6.0 / (2 * 20));
}

TEST_CASE("a message's size counts its vectors, and its number unless that is 0") {
  Heard heard;
  const api::Vector x = api::Vector::Zero(3);
  const Script script{.wake =
                          [&](api::Agent& self) {
                            self.send(0, 0, {});
                            self.send(0, 0, {x, x, x}, 5);
                          },
                      .message =
                          [&](api::Agent& self, const api::Message& message) {
                            heard.emplace_back(self.now(), message.number);
                          }};
  const api::Results results = run_with(scripted_type(script), kPair, {"network.bandwidth=64"});
  CHECK(heard == Heard{{1 + 1, 0}, {1 + 1 + 11, 5}});
  CHECK(results.runs.at(0).curve.at("bits").back() == 64 * 12);
}

TEST_CASE("ready clocks wake an agent that takes no step once in a mean step") {
  const Script script{.wake = [](api::Agent& self) { self.send(0, 0, {}); }};
  CHECK(run_with(scripted_type(script), kPair, {"clocks=ready"}).runs.at(0).wakeups == 2 * 11);
}

TEST_CASE("a user's method that floods a link or an agent is warned of") {
  const Script script{.wake = [](api::Agent& self) { self.send(0, 0, {}); },
                      .message = [](api::Agent& self, const auto&) { self.count_update(); }};
  const auto warnings = [&](const std::string& change) {
    return run_with(scripted_type(script), kPair,
                    {"clocks={type: periodic, period: {1: 0.01, 2: 100}}", change})
        .warnings;
  };
  CHECK(mentions(warnings("network.bandwidth=64").at(0), "faster than a link"));
  CHECK(mentions(warnings("compute.inbox=all").at(0), "faster than an agent"));
  CHECK(warnings("network.bandwidth=6400").empty());
}

struct Stepper final : api::RoundProtocol {
  api::Vector x = api::Vector::Zero(3);

  void on_round(api::Agent& self, api::Round& round) override {
    self.count_update();
    round.publish({x});
  }
  const api::Vector& estimate() const override { return x; }
};

TEST_CASE("a user's method in rounds takes a barrier") {
  const api::ProtocolType type{
      .name = "own", .make_rounds = [](auto&, auto&) { return std::make_unique<Stepper>(); }};
  const auto updates = [&](const std::string& barrier) {
    return run_with(type, kPair,
                    {"topology.agents=3", "clocks=ready", "compute.mean=[1, 1, 8]", "stop.time=7",
                     "algorithms=[{type: own, barrier: " + barrier + "}]"})
        .runs.at(0)
        .curve.at("updates")
        .back();
  };
  // Without it, the agent at the far end needs only the middle one's first round for its second.
  CHECK(updates("true") == 2);
  CHECK(updates("false") == 3);
}

}  // namespace
}  // namespace gossipsim::testing
