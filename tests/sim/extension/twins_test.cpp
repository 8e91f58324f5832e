// Built-in methods, written again against the installed headers, give the same iterates.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "tests/sim/extension/scripted.hpp"

namespace gossipsim::testing {
namespace {

using api::Vector;

class OwnDaspdsds final : public api::Protocol {
 public:
  static api::ProtocolType type() {
    const auto mu = [](const api::Setting& setting, const api::Values&) {
      return 1 / setting.automatic_dual_step();
    };
    const auto tau = [](const api::Setting& setting, const api::Values& values) {
      double smoothness = 0;
      for (std::size_t v = 0; v < setting.agents(); ++v)
        smoothness =
            std::max(smoothness, setting.smoothness(v) / static_cast<double>(setting.degree(v)));
      return 0.95 / (1 / values.at("mu") + smoothness / 2);
    };
    return {.name = "own",
            .parameters = {{.name = "mu", .automatic = mu}, {.name = "tau", .automatic = tau}},
            .make =
                [](api::Agent& self, const api::Values& values) {
                  return std::make_unique<OwnDaspdsds>(self, values);
                },
            .newest_only = true};
  }

  OwnDaspdsds(const api::Agent& self, const api::Values& values)
      : tau_(values.at("tau")),
        mu_(values.at("mu")),
        x_(Vector::Zero(static_cast<Eigen::Index>(self.dimension()))),
        links_(self.degree(), {x_, x_, x_}) {}

  // As the algorithm is printed, not as the built-in one arranges it.
  void on_wake(api::Agent& self) override {
    const double step = tau_ / static_cast<double>(self.degree());
    Vector next = x_;
    self.gradient(x_, next);
    next = (1 - tau_ / mu_) * x_ - step * next;
    for (Link& link : links_) {
      next += step * (link.their_x / mu_ + link.their_y);
      link.y = (link.y - link.their_y) / 2 + (x_ - link.their_x) / (2 * mu_);
    }
    x_ = next;
    self.prox_penalty(step, x_);
    self.count_update();
    for (std::size_t link = 0; link < links_.size(); ++link)
      self.send(link, 0, {x_, links_[link].y});
  }

  void on_message(api::Agent& /*self*/, const api::Message& message) override {
    links_[message.link].their_x = message.vectors[0];
    links_[message.link].their_y = message.vectors[1];
  }

  const Vector& estimate() const override { return x_; }

 private:
  struct Link {
    Vector y;
    Vector their_x;
    Vector their_y;
  };

  double tau_;
  double mu_;
  Vector x_;
  std::vector<Link> links_;
};

// In the paper's two-step form, which has to publish two rounds' x.
class OwnPgExtra final : public api::RoundProtocol {
 public:
  static api::ProtocolType type() {
    return {.name = "own",
            .parameters = {{"step", 0.1}},
            .make_rounds = [](api::Agent& self, const api::Values& values) {
              return std::make_unique<OwnPgExtra>(self, values.at("step"));
            }};
  }

  OwnPgExtra(const api::Agent& self, double step)
      : step_(step),
        x_(Vector::Zero(static_cast<Eigen::Index>(self.dimension()))),
        before_(x_),
        z_(x_),
        slope_(x_) {}

  void on_round(api::Agent& self, api::Round& round) override {
    const auto mixed = [&](const Vector& own, std::size_t index) {
      Vector sum = own;
      for (std::size_t link = 0; link < self.degree(); ++link)
        sum += self.mixing_weight(link) * (round.heard(link, index) - own);
      return sum;
    };
    const Vector old_slope = slope_;
    self.gradient(x_, slope_);
    z_ += mixed(x_, 0) - (before_ + mixed(before_, 1)) / 2 - step_ * (slope_ - old_slope);
    before_ = x_;
    x_ = z_;
    self.prox_penalty(step_, x_);
    self.count_update();
    round.publish({x_, before_});
  }

  const Vector& estimate() const override { return x_; }

 private:
  double step_;
  Vector x_;
  Vector before_;
  Vector z_;
  Vector slope_;
};

const std::string kUnreliable = R"(
topology: {type: scale-free, agents: 9, attach: 2}
problem: {l1: 1}
network:
  delay: {type: exponential, mean: 2}
  loss: 0.2
  agent_failures: {mean_up: 30, mean_down: 3}
stop: {time: 80}
record: {states: true, points: 20}
)";

void check_twins(const api::Results& results) {
  const api::RunRecord& own = results.runs.at(0);
  const api::RunRecord& built_in = results.runs.at(1);
  CHECK(own.lost > 20);
  CHECK(own.curve.at("messages") == built_in.curve.at("messages"));
  CHECK(own.curve.at("error").back() > 1e-12);  // Else any two convergent runs would agree.
  for (std::size_t i = 0; i < own.curve.at("error").size(); ++i)
    CHECK_THAT(own.curve.at("error")[i], WithinAbs(built_in.curve.at("error").at(i), 1e-12));
  for (std::size_t v = 0; v < 9; ++v)
    CHECK_THAT(own.states.at(v).back(), WithinAbs(built_in.states.at(v).back(), 1e-12));
}

TEST_CASE("daspdsds, written against the installed headers, has the built-in one's iterates") {
  check_twins(run_with(
      OwnDaspdsds::type(), kUnreliable,
      {"algorithms=[own, daspdsds]", GENERATE("problem.dimension=1", "problem.dimension=3"),
       GENERATE("network.agent_failures.state=keep", "network.agent_failures.state=reset")}));
}

TEST_CASE("a user's method in rounds gets the synchronizer, and its refusal") {
  const std::string resend = GENERATE("on-request", "always");
  const std::string algorithms = "algorithms=[{type: own, resend: " + resend +
                                 "}, {type: pg-extra, step: 0.1, resend: " + resend + "}]";
  check_twins(run_with(OwnPgExtra::type(), kUnreliable,
                       {algorithms, "problem.dimension=2", "stop.time=300"}));
  CHECK(mentions(failure_of<api::InputError>([&] {
                   run_with(OwnPgExtra::type(), kUnreliable,
                            {algorithms, "network.agent_failures.state=reset"});
                 }),
                 "own is synchronous"));
}

// Stops after five draws, so that every agent ends in the same round on any network.
struct Wanderer final : api::RoundProtocol {
  Vector x = Vector::Zero(1);

  void on_round(api::Agent& self, api::Round& round) override {
    if (round.number() < 5) x[0] += self.random_normal() + round.heard(0)[0];
    round.publish({x});
  }
  const Vector& estimate() const override { return x; }
};

TEST_CASE("random draws in rounds depend on the seed, and not on the network") {
  const api::ProtocolType type{
      .name = "own", .make_rounds = [](auto&, auto&) { return std::make_unique<Wanderer>(); }};
  const auto states = [&](const std::string& change) {
    return run_with(type, kUnreliable, {"algorithms=[own]", "stop.time=500", change})
        .runs.at(0)
        .states;
  };
  CHECK(states("clocks=periodic") == states("network={}"));
  CHECK(states("seed=1") != states("seed=2"));
}

}  // namespace
}  // namespace gossipsim::testing
