// A problem made of a user's costs, known only by their values and gradients.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/costs/separable_term.hpp"
#include "core/problems/by_gradients.hpp"
#include "core/support/stable_order.hpp"
#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/extension/inner_prox.hpp"
#include "sim/extension/probes.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {
namespace {

class UserProblem final : public Problem {
 public:
  UserProblem(Source<Costs> source, std::size_t dimension, double l1, Box box, bool uses_own_prox)
      : Problem(std::move(box)),
        source_(std::move(source)),
        costs_(source_()),
        dimension_(dimension),
        l1_(l1),
        uses_own_prox_(uses_own_prox),
        places_(plain_order<AgentIndex>(costs_->size())) {}

  std::size_t agents() const override { return places_.size(); }
  const api::Cost& cost_of(AgentIndex agent, const Costs& all) const {
    return *all[places_[agent]];
  }
  std::size_t dimension() const override { return dimension_; }
  double smoothness(AgentIndex agent) const override {
    return cost_of(agent, *costs_).smoothness();
  }
  double convexity(AgentIndex agent) const override { return cost_of(agent, *costs_).convexity(); }
  double l1() const override { return l1_; }
  bool uses_own_prox() const { return uses_own_prox_; }
  std::unique_ptr<LocalCosts> local_costs() const override;
  std::shared_ptr<const Problem> fresh_copy() const override {
    const auto copy = std::make_shared<UserProblem>(*this);
    copy->costs_ = source_();
    copy->source_ = [own = copy->costs_] { return own; };
    return copy;
  }
  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override {
    const auto copy = std::make_shared<UserProblem>(*this);
    copy->l1_ *= share_of(some);
    copy->places_.clear();
    for (const AgentIndex agent : some) copy->places_.push_back(places_[agent]);
    return copy;
  }
  Curvature curvature_at(std::span<const double> x) const override {
    return curvature_by_differences(*this, x);
  }

  double objective(std::span<const double> x) const override {
    double sum = 0;
    for (const double entry : x) sum += l1_ * std::abs(entry);
    for (const AgentIndex place : places_) sum += (*costs_)[place]->value(as_vector(x));
    return sum;
  }

  // A cost is only taken to be convex, so without its word a descent puts the result to the test.
  Optimum solve() const override {
    return solve_by_gradients(*this, Vector::Zero(static_cast<Index>(dimension_)), false);
  }

 private:
  Source<Costs> source_;
  std::shared_ptr<const Costs> costs_;  // For the constants and the objective.
  std::size_t dimension_;
  double l1_;
  bool uses_own_prox_;
  std::vector<AgentIndex> places_;  // Of its agents' costs, among all.
};

const api::ProximalCost* with_prox(const api::Cost& cost) {
  return dynamic_cast<const api::ProximalCost*>(&cost);
}

class UserCosts final : public LocalCosts {
 public:
  UserCosts(const UserProblem& problem, std::shared_ptr<const Costs> costs)
      : problem_(problem),
        costs_(std::move(costs)),
        l1_share_(problem.l1() / static_cast<double>(problem.agents())) {}

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(1);
    return problem_.cost_of(agent, *costs_).value(as_vector(x));
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(1);
    problem_.cost_of(agent, *costs_).gradient(as_vector(x), as_vector(out));
  }

  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    if (const auto* own =
            problem_.uses_own_prox() ? with_prox(problem_.cost_of(agent, *costs_)) : nullptr) {
      touch(1);
      return own->prox(step, as_vector(point), as_vector(x));
    }
    if (!prox_by_gradients(solver_, problem_, *this, agent, l1_prox(l1_share_, problem_.box()),
                           step, point, x))
      count_unsolved(x);
  }

  void prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) override {
    shrink_into(problem_.box(), step * l1_share_, x);
  }

 private:
  const UserProblem& problem_;
  std::shared_ptr<const Costs> costs_;
  double l1_share_;
  BlackBoxSolver solver_;
};

std::unique_ptr<LocalCosts> UserProblem::local_costs() const {
  return std::make_unique<UserCosts>(*this, source_());
}

bool is_as_declared(const api::Cost& cost, const Vector& x) {
  const auto gradient = [&cost](const Vector& at) {
    Vector slope(at.size());
    cost.gradient(at, slope);
    return slope;
  };
  const TangentFindings found = probe_tangent([&cost](const Vector& at) { return cost.value(at); },
                                              gradient, cost.smoothness(), x, 1);
  return found.is_convex && found.is_smooth;
}

bool has_wrong_prox(const api::Cost& cost, const Vector& x) {
  const auto prox = [&cost](double step, const Vector& point) {
    Vector y(point.size());
    with_prox(cost)->prox(step, point, y);
    return y;
  };
  return with_prox(cost) != nullptr &&
         !is_prox_of([&cost](const Vector& at) { return cost.value(at); }, prox, x);
}

// Tells the user of any that it cannot use.
bool can_use_own_prox(const Costs& costs, const Node& node, const Graph& graph, bool has_penalty,
                      Remarks& remarks) {
  if (std::ranges::none_of(costs, [](const auto& cost) { return with_prox(*cost) != nullptr; }))
    return false;
  if (has_penalty) {
    remarks.notes.push_back(
        node.located("the cost's prox leaves out the penalty and the bounds, so it is not used"));
    return false;
  }
  const Vector x = probing_point(node["dimension"].count());
  const auto odd =
      std::ranges::find_if(costs, [&x](const auto& cost) { return has_wrong_prox(*cost, x); });
  if (odd == costs.end()) return true;
  remarks.warnings.push_back(node.located(fmt::format(
      "the prox of agent {}'s cost disagrees with its value, so it is not used; it must minimize "
      "step f(x) + |x - point|^2/2",
      quote(graph.id(odd - costs.begin())))));
  return false;
}

Task user_task(const api::ProblemType& type, const CostCopier& copy, const Node& node,
               const Graph& graph, const Streams& streams, Remarks& remarks) {
  const api::Values values = values_in(node, type.parameters);
  const std::size_t dimension = node["dimension"].count();
  const auto make = [&type, values, streams, dimension,
                     agents = graph.agents()](std::size_t epoch) {
    Rng rng = streams.open(Purpose::kData);
    Costs costs;
    for (std::size_t agent = 0; agent < agents; ++agent) {
      const auto& cost = costs.emplace_back(
          type.make({agent, agents, dimension, [&rng] { return rng.uniform(); }, epoch}, values));
      if (!cost) throw std::logic_error(type.name + " made no cost");
    }
    return costs;
  };
  const FreshCosts fresh = fresh_costs(std::bind_front(make, 0), copy, dimension);
  if (fresh.unrepeatable) {
    remarks.warnings.push_back(node.located(fmt::format(
        "the cost of agent {} answers differently each time, through state outside its object, so "
        "runs change each other; seed a generator of its own when it is made",
        quote(graph.id(*fresh.unrepeatable)))));
  }
  const std::shared_ptr<const Costs> probed = fresh.take();
  const auto odd = std::ranges::find_if(*probed, [dimension](const auto& cost) {
    return !is_as_declared(*cost, probing_point(dimension));
  });
  if (odd != probed->end()) {
    remarks.warnings.push_back(node.located(fmt::format(
        "the cost of agent {} is not convex with that gradient and smoothness; check them "
        "against its value",
        quote(graph.id(odd - probed->begin())))));
  }
  const double l1 = node["l1"].number();
  const Box box = read_bounds(node, dimension);
  const bool has_penalty =
      l1 > 0 || !box.is_everything() || (node.has("penalty") && node["penalty"].is_map());
  const bool uses_own_prox = can_use_own_prox(*probed, node, graph, has_penalty, remarks);
  const auto problem =
      std::make_shared<const UserProblem>(fresh.take, dimension, l1, box, uses_own_prox);
  Task task{.objective = problem,
            .problem = problem,
            .has_black_box_costs = true,
            .has_own_prox = uses_own_prox,
            .is_convex = odd == probed->end(),
            .in_period = [=](std::uint64_t epoch) {
              return std::make_shared<const UserProblem>(copies_of(make(epoch), copy), dimension,
                                                         l1, box, uses_own_prox);
            }};
  for (const api::MeasureType& measure : type.measures)
    task.measures.push_back(adapt(measure, values));
  return task;
}

}  // namespace

ProblemRecipe adapt(const api::ProblemType& type, const CostCopier& copy) {
  refuse_automatic(type.parameters);
  for (const api::MeasureType& measure : type.measures) check_measure_name(measure.name);
  std::vector<Key> keys{dimension_key(), l1_key()};
  if (std::ranges::count(type.parameters, "bounds", &api::Parameter::name) == 0)
    keys.push_back(bounds_key());
  return {declare(type.name, type.help, type.parameters, keys),
          std::bind_front(user_task, std::cref(type), copy)};
}

}  // namespace gossipsim
