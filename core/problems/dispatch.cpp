#include "core/problems/dispatch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "core/support/error.hpp"

namespace gossipsim {
namespace {

double dual_value(const Plant& plant, double price) {
  const double output = plant.output_at(price);
  return price * (output - plant.demand) - plant.cost_of(output);
}

double price_for(const Plant& plant, double output) {
  return plant.linear + 2 * plant.quadratic * output;
}

class DispatchCosts final : public LocalCosts {
 public:
  explicit DispatchCosts(const std::vector<Plant>& plants) : plants_(plants) {}

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(1);
    return dual_value(plants_[agent], x[0]);
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(1);
    out[0] = plants_[agent].output_at(x[0]) - plants_[agent].demand;
  }

  // It solves x + step (p(x) − demand) = point, which is linear in p between the limits.
  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    touch(1);
    const Plant& plant = plants_[agent];
    const double free =
        (point[0] + step * plant.demand - plant.linear) / (2 * plant.quadratic + step);
    x[0] = point[0] - step * (std::clamp(free, plant.min, plant.max) - plant.demand);
  }

  void prox_penalty(AgentIndex /*agent*/, double /*step*/, std::span<double> /*x*/) override {}

 private:
  const std::vector<Plant>& plants_;
};

}  // namespace

DispatchProblem::DispatchProblem(std::vector<Plant> plants)
    : Problem({}), plants_(std::move(plants)) {
  double least = 0;
  double most = 0;
  double demand = 0;
  double size = 0;
  for (const Plant& plant : plants_) {
    least += plant.min;
    most += plant.max;
    demand += plant.demand;
    size += std::abs(plant.demand);
  }
  const double rounding = 1e-14 * size;
  if (demand > most + rounding || demand < least - rounding) {
    throw InputError(
        fmt::format("the demand is {:.10g} in all, but the agents produce at {} {:.10g}", demand,
                    demand > most ? "most" : "least", demand > most ? most : least));
  }
  if (std::ranges::all_of(plants_, &Plant::is_fixed))
    throw InputError("no agent can change its output, so any price will do");
}

double DispatchProblem::smoothness(AgentIndex agent) const {
  return plants_[agent].is_fixed() ? 0 : 1 / (2 * plants_[agent].quadratic);
}

Curvature DispatchProblem::curvature_at(std::span<const double> x) const {
  // At x every plant may be at a limit. But on its way from 0, the price passes through their
  // ranges, and it settles no slower than within the flattest of them.
  Curvature curvature{};
  double flattest = kInfinity;
  for (AgentIndex agent = 0; agent < agents(); ++agent) {
    curvature.own.push_back(smoothness(agent));
    if (!plants_[agent].is_fixed()) flattest = std::min(flattest, smoothness(agent));
  }
  const double on_the_way = x[0] != 0 ? (surplus_at(x[0]) - surplus_at(0)) / x[0] : 0;
  const auto count = static_cast<double>(agents());
  curvature.least = curvature.least_with_null_directions =
      std::max(slope_at(x[0]), flattest) / count;
  curvature.largest = std::max(curvature.least, on_the_way / count);
  return curvature;
}

double DispatchProblem::objective(std::span<const double> x) const {
  double sum = 0;
  for (const Plant& plant : plants_) sum += dual_value(plant, x[0]);
  return sum;
}

double DispatchProblem::excess(std::span<const double> x, std::span<const double> reference) const {
  double sum = (x[0] - reference[0]) * surplus_at(reference[0]);
  for (const Plant& plant : plants_) {
    const double now = plant.output_at(x[0]);
    const double best = plant.output_at(reference[0]);
    sum += (now - best) * (x[0] - price_for(plant, (now + best) / 2));
  }
  return sum;
}

std::unique_ptr<LocalCosts> DispatchProblem::local_costs() const {
  return std::make_unique<DispatchCosts>(plants_);
}

std::shared_ptr<const Problem> DispatchProblem::among(std::span<const AgentIndex> some) const {
  std::vector<Plant> plants;
  for (const AgentIndex agent : some) plants.push_back(plants_[agent]);
  return std::make_shared<const DispatchProblem>(std::move(plants));
}

double DispatchProblem::surplus_at(double price) const {
  double sum = 0;
  for (const Plant& plant : plants_) sum += plant.output_at(price) - plant.demand;
  return sum;
}

double DispatchProblem::slope_at(double price) const {
  double sum = 0;
  for (AgentIndex agent = 0; agent < agents(); ++agent) {
    const Plant& plant = plants_[agent];
    if (price_for(plant, plant.min) < price && price < price_for(plant, plant.max))
      sum += smoothness(agent);
  }
  return sum;
}

// The surplus rises with the price, and is linear between the prices at which plants reach limits.
Optimum DispatchProblem::solve() const {
  std::vector<double> kinks;
  double size = 0;
  for (const Plant& plant : plants_) {
    size += std::abs(plant.demand);
    for (const double limit : {plant.min, plant.max}) {
      if (!plant.is_fixed() && std::isfinite(limit)) kinks.push_back(price_for(plant, limit));
    }
  }
  std::ranges::sort(kinks);
  const auto above = std::partition_point(kinks.begin(), kinks.end(),
                                          [this](double kink) { return surplus_at(kink) < 0; });
  const double low = above == kinks.begin() ? *above : *(above - 1);
  const double high = above == kinks.end() ? kInfinity : *above;
  const double slope = slope_at(high < kInfinity ? (low + high) / 2 : low + 1 + std::abs(low));
  const double price = slope > 0 ? std::min(low - surplus_at(low) / slope, high) : low;

  for (const Plant& plant : plants_) size += std::abs(plant.output_at(price));
  const double rounding =
      4 * std::numeric_limits<double>::epsilon() * std::sqrt(static_cast<double>(agents()));
  const double residual = std::abs(surplus_at(price)) + rounding * size;
  const double aside = 1e-9 * (std::abs(price) + std::abs(low)) + 1e-300;
  const double flattest = std::min(slope_at(price - aside), slope_at(price + aside));
  Optimum optimum{.x = {price}, .unique = flattest > 0, .certificate = "closed form"};
  optimum.objective = objective(optimum.x);
  optimum.distance_bound =
      optimum.unique ? residual / flattest + rounding * std::abs(price) : kInfinity;
  optimum.gap_bound = residual * std::min(optimum.distance_bound, aside);
  return optimum;
}

}  // namespace gossipsim
