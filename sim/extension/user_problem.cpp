// A problem made of a user's costs, known only by their values and gradients.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <iterator>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/costs/scalar_quadratic.hpp"
#include "core/solvers/black_box.hpp"
#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {
namespace {

using CostSource = std::function<std::shared_ptr<const Costs>()>;

auto mapped(std::span<const double> x) { return Eigen::Map<const Vector>(x.data(), std::ssize(x)); }
auto mapped(std::span<double> x) { return Eigen::Map<Vector>(x.data(), std::ssize(x)); }

class UserCosts final : public LocalCosts {
 public:
  UserCosts(std::shared_ptr<const Costs> costs, double l1_share, const Box& box)
      : costs_(std::move(costs)), l1_share_(l1_share), box_(box) {}

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(1);
    (*costs_)[agent]->gradient(mapped(x), mapped(out));
  }

  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    const api::Cost& cost = *(*costs_)[agent];
    const auto gradient = [&](const Vector& at, Vector& out) {
      touch(1);
      cost.gradient(at, out);
      out += (at - mapped(point)) / step;
    };
    mapped(x) = solver_.minimize({gradient, cost.smoothness() + 1 / step, l1_share_, box_},
                                 mapped(x), 10'000);
    if (!solver_.has_converged()) count_unsolved(x);
  }

  void prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) override {
    soft_threshold(x, step * l1_share_);
    box_.project(x);
  }

 private:
  std::shared_ptr<const Costs> costs_;
  double l1_share_;
  const Box& box_;
  BlackBoxSolver solver_;
};

// A convex f with an L-Lipschitz gradient has 0 ≤ f(x + d) − f(x) − ∇f(x)·d ≤ L‖d‖²/2 everywhere.
bool is_as_declared(const api::Cost& cost, Eigen::Index dimension) {
  const Vector x = probing_point(dimension);
  Vector slope(dimension);
  cost.gradient(x, slope);
  const double value = cost.value(x);
  for (const Vector& direction : {x, slope}) {
    for (const double length : {1e-3, -1e-3, 1.0}) {
      const Vector step = length * direction.normalized();
      const double moved = cost.value(x + step);
      const double excess = moved - value - slope.dot(step);
      const double rounding =
          1e-6 * (std::abs(value) + std::abs(moved) + slope.norm() * std::abs(length));
      if (!(excess >= -rounding && excess <= cost.smoothness() * length * length / 2 + rounding))
        return false;
    }
  }
  return true;
}

class UserProblem final : public Problem {
 public:
  UserProblem(CostSource source, std::size_t dimension, double l1, Box box)
      : Problem(std::move(box)),
        source_(std::move(source)),
        costs_(source_()),
        dimension_(dimension),
        l1_(l1) {}

  std::size_t agents() const override { return costs_->size(); }
  std::size_t dimension() const override { return dimension_; }
  double smoothness(AgentIndex agent) const override { return (*costs_)[agent]->smoothness(); }
  double convexity(AgentIndex agent) const override { return (*costs_)[agent]->convexity(); }
  double l1() const override { return l1_; }
  std::unique_ptr<LocalCosts> local_costs() const override {
    return std::make_unique<UserCosts>(source_(), l1_ / static_cast<double>(agents()), box());
  }
  std::shared_ptr<const Problem> fresh_copy() const override {
    return std::make_shared<UserProblem>([own = source_()] { return own; }, dimension_, l1_, box());
  }

  // By differences of gradients.
  Curvature curvature_at(std::span<const double> x) const override {
    const double shift = 1e-5 * (1 + mapped(x).norm());
    const std::shared_ptr<const Costs> costs = source_();
    Vector slope(dimension_);
    const auto add_product = [&](const api::Cost& cost, const Vector& v, Vector& out) {
      for (const double side : {shift, -shift}) {
        cost.gradient(mapped(x) + side * v, slope);
        out += slope / (2 * side);
      }
    };
    const auto of_all = [&](const Vector& v, Vector& out) {
      for (const auto& cost : *costs) add_product(*cost, v, out);
    };
    Curvature curvature = mean_curvature(of_all, mapped(x), l1_, agents());
    for (const auto& cost : *costs) {
      curvature.own.push_back(
          largest_eigenvalue(std::bind_front(add_product, std::cref(*cost)), slope.size()));
    }
    return curvature;
  }

  double objective(std::span<const double> x) const override {
    double sum = 0;
    for (const double entry : x) sum += l1_ * std::abs(entry);
    for (const auto& cost : *costs_) sum += cost->value(mapped(x));
    return sum;
  }

  Optimum solve() const override {
    const std::shared_ptr<const Costs> costs = source_();
    double smoothness = 0;
    double convexity = 0;
    for (const auto& cost : *costs) {
      smoothness += cost->smoothness();
      convexity += cost->convexity();
    }
    Vector part(dimension_);
    const auto gradient = [&](const Vector& x, Vector& out) {
      out.setZero();
      for (const auto& cost : *costs) {
        cost->gradient(x, part);
        out += part;
      }
    };
    BlackBoxSolver solver;
    const Vector x =
        solver.minimize({gradient, smoothness, l1_, box()}, Vector::Zero(part.size()), 200'000);
    const double residual = solver.subgradient_bound();
    Optimum optimum{{x.begin(), x.end()},
                    0,
                    kInfinity,
                    kInfinity,
                    false,
                    "none, since no cost is strongly convex"};
    if (convexity > 0) {
      optimum = {optimum.x,
                 0,
                 residual * residual / (2 * convexity),
                 residual / convexity,
                 true,
                 "subgradient norm and strong convexity"};
    }
    optimum.objective = objective(optimum.x);
    if (!std::isfinite(optimum.objective) || !std::isfinite(x.squaredNorm()) ||
        !std::isfinite(residual))
      throw InputError("the reference solve diverged; check the cost's gradient and smoothness");
    if (!solver.has_converged())
      optimum.warning = fmt::format(
          "the reference solve stopped at a subgradient norm of {:.2g}; check the cost's gradient "
          "and smoothness",
          residual);
    return optimum;
  }

 private:
  CostSource source_;
  std::shared_ptr<const Costs> costs_;  // For the constants and the objective.
  std::size_t dimension_;
  double l1_;
};

Task user_task(const api::ProblemType& type, const CostCopier& copy, const Node& node,
               const Graph& graph, const Streams& streams, Remarks& remarks) {
  api::Values values;
  for (const api::Parameter& parameter : type.parameters)
    values[parameter.name] = node[parameter.name].number();
  const std::size_t dimension = node["dimension"].count();
  const auto make = [&type, values, streams, dimension, agents = graph.agents()] {
    Rng rng = streams.open(Purpose::kData);
    Costs costs;
    for (std::size_t agent = 0; agent < agents; ++agent) {
      const auto& cost = costs.emplace_back(
          type.make({agent, agents, dimension, [&rng] { return rng.uniform(); }}, values));
      if (!cost) throw std::logic_error(type.name + " made no cost");
    }
    return costs;
  };
  const FreshCosts fresh = fresh_costs(make, copy, dimension);
  if (fresh.unrepeatable) {
    remarks.warnings.push_back(node.located(fmt::format(
        "the cost of agent {} answers differently each time, through state outside its object, so "
        "runs change each other; seed a generator of its own when it is made",
        quote(graph.id(*fresh.unrepeatable)))));
  }
  const std::shared_ptr<const Costs> probed = fresh.take();
  const auto odd = std::ranges::find_if(*probed, [dimension](const auto& cost) {
    return !is_as_declared(*cost, static_cast<Eigen::Index>(dimension));
  });
  if (odd != probed->end()) {
    remarks.warnings.push_back(node.located(fmt::format(
        "the cost of agent {} is not convex with that gradient and smoothness; check them "
        "against its value",
        quote(graph.id(odd - probed->begin())))));
  }
  const auto problem = std::make_shared<const UserProblem>(
      fresh.take, dimension, node["l1"].number(), read_bounds(node, dimension));
  Task task{.objective = problem, .problem = problem, .has_black_box_costs = true};
  for (const api::MeasureType& measure : type.measures)
    task.measures.push_back(adapt(measure, values));
  return task;
}

}  // namespace

ProblemRecipe adapt(const api::ProblemType& type, const CostCopier& copy) {
  for (const api::Parameter& parameter : type.parameters) {
    if (parameter.automatic)
      throw std::invalid_argument("only a protocol's parameter can be auto, not " + parameter.name);
  }
  for (const api::MeasureType& measure : type.measures) check_measure_name(measure.name);
  std::vector<Key> keys{dimension_key(), l1_key()};
  if (std::ranges::count(type.parameters, "bounds", &api::Parameter::name) == 0)
    keys.push_back(bounds_key());
  return {declare(type.name, type.help, type.parameters, keys),
          std::bind_front(user_task, std::cref(type), copy)};
}

}  // namespace gossipsim
