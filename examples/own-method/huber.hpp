#pragma once

#include <utility>

#include <gossipsim/cost.hpp>

namespace api = gossipsim::api;

/// Huber's loss of x − reading, which an outlier cannot drag far, and a small ridge.
class Huber final : public api::Cost {
 public:
  static api::ProblemType type() {
    return {"huber",
            "a robust mean of readings, of which every fifth is far off",
            {{"width", 1, "where the loss turns from square to linear", 1e-12}},
            [](const api::CostRequest& request, const api::Values& values) {
              api::Vector reading(request.dimension);
              for (double& entry : reading)
                entry = (request.agent % 5 == 4 ? 50 : 2) + request.uniform();
              return std::make_unique<Huber>(std::move(reading), values.at("width"));
            }};
  }

  Huber(api::Vector reading, double width) : reading_(std::move(reading)), width_(width) {}

  double value(const api::ConstView& x) const override {
    const Eigen::ArrayXd distance = (x - reading_).array().abs();
    const Eigen::ArrayXd inside = distance.min(width_);
    return (inside * (distance - inside / 2)).sum() + kRidge / 2 * x.squaredNorm();
  }

  void gradient(const api::ConstView& x, api::View out) const override {
    out = (x - reading_).cwiseMax(-width_).cwiseMin(width_) + kRidge * x;
  }

  double smoothness() const override { return 1 + kRidge; }
  double convexity() const override { return kRidge; }

 private:
  static constexpr double kRidge = 0.05;

  api::Vector reading_;
  double width_;
};
