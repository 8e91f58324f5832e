#pragma once

#include <vector>

#include <gossipsim/protocol.hpp>

namespace api = gossipsim::api;

/// ADMM in which a waking agent makes an offer to all its neighbours, and nobody replies.
class BroadcastAdmm final : public api::Protocol {
 public:
  static api::ProtocolType type() {
    return {"broadcast-admm",
            "ADMM with offers to all neighbours",
            {{"rho", 1, "the penalty", 1e-12}},
            [](api::Agent& self, const api::Values& values) {
              return std::make_unique<BroadcastAdmm>(self, values.at("rho"));
            },
            {"offer"}};
  }

  BroadcastAdmm(const api::Agent& self, double rho)
      : rho_(rho), x_(api::Vector::Zero(self.dimension())), u_(self.degree(), x_) {}

  void on_wake(api::Agent& self) override {
    if (u_.empty()) {
      self.prox(1 / rho_, api::Vector(x_), x_);  // Alone, it minimizes its own cost.
    } else {
      const double step = 1 / (rho_ * u_.size());
      api::Vector sum = api::Vector::Zero(x_.size());
      for (const api::Vector& u : u_) sum += u;
      self.prox(step, step * sum, x_);
    }
    self.count_update();
    for (std::size_t link = 0; link < u_.size(); ++link) {
      const api::Vector offer = 2 * rho_ * x_ - u_[link];
      self.send(link, 0, {offer});
    }
  }

  // A lost offer is only an update that did not happen.
  void on_message(api::Agent& /*self*/, const api::Message& message) override {
    u_[message.link] += (message.first - u_[message.link]) / 2;
  }

  const api::Vector& estimate() const override { return x_; }

 private:
  double rho_;
  api::Vector x_;
  std::vector<api::Vector> u_;  // One per neighbour.
};
