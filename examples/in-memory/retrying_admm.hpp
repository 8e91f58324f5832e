#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <gossipsim/protocol.hpp>

namespace api = gossipsim::api;

/// Randomized ADMM that does not wait for its next wake-up when a reply fails to come: a timer
/// makes it ask again.
class RetryingAdmm final : public api::Protocol {
 public:
  static api::ProtocolType type() {
    api::Parameter rho{"rho", 0, "the penalty", 1e-12};
    rho.automatic = [](const api::Setting& setting, const api::Values& /*others*/) {
      return setting.automatic_penalty();
    };
    api::ProtocolType type{"retrying-admm",
                           "randomized ADMM with time-outs",
                           {rho, {"patience", 0.2, "how long to wait for a reply", 1e-6}},
                           [](api::Agent& self, const api::Values& values) {
                             return std::make_unique<RetryingAdmm>(self, values);
                           },
                           {"request", "reply"}};
    type.objection = [](const api::Setting& setting) {
      return setting.agents() > 1 ? "" : "needs a neighbour to ask";
    };
    type.vectors_per_link = 1;
    return type;
  }

  RetryingAdmm(const api::Agent& self, const api::Values& values)
      : rho_(values.at("rho")),
        patience_(values.at("patience")),
        x_(api::Vector::Zero(self.dimension())),
        u_(self.degree(), x_) {}

  void on_wake(api::Agent& self) override { ask(self, self.chosen_link()); }

  // Each link has its own timer, tagged with its number.
  void on_timer(api::Agent& self, int tag) override { ask(self, tag); }

  void on_message(api::Agent& self, const api::Message& message) override {
    if (message.kind == kRequest) {
      offer(self, message.link, kReply);
    } else {
      self.cancel_timer(static_cast<int>(message.link));
    }
    u_[message.link] += (message.first - u_[message.link]) / 2;
  }

  const api::Vector& estimate() const override { return x_; }

 private:
  enum Kind { kRequest, kReply };

  void ask(api::Agent& self, std::size_t link) {
    offer(self, link, kRequest);
    self.set_timer(static_cast<int>(link), patience_);
  }

  void offer(api::Agent& self, std::size_t link, Kind kind) {
    api::Vector pull = api::Vector::Zero(x_.size());
    for (const api::Vector& u : u_) pull += u;
    const double step = 1 / (rho_ * u_.size());
    self.prox(step, step * pull, x_);
    self.count_update();
    const api::Vector offered = 2 * rho_ * x_ - u_[link];
    self.send(link, kind, {offered});
  }

  double rho_;
  double patience_;
  api::Vector x_;
  std::vector<api::Vector> u_;  // One per neighbour.
};
