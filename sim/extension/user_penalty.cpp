// A user's penalty, on top of any problem that is spread over agents.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/problems/by_gradients.hpp"
#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/extension/inner_prox.hpp"
#include "sim/extension/probes.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {
namespace {

// A wrong answer is an InputError that names the class and whom it was for.
struct CheckedPenalty {
  std::shared_ptr<const api::Penalty> penalty;
  std::string title;
  std::function<std::string(AgentIndex)> name_of;
  double weight = 1;  ///< The share of it that the problem's agents hold.

  double value(const api::ConstView& x) const {
    double found = 0;
    checked("value", x, std::nullopt, [&] { return std::isnan(found = penalty->value(x)); });
    return weight * found;
  }

  Vector prox(AgentIndex agent, double step, const api::ConstView& point) const {
    Vector out(point.size());
    checked("prox", point, agent, [&] {
      penalty->prox(weight * step, point, out);
      return out.hasNaN();
    });
    return out;
  }

 private:
  void checked(const char* member, const api::ConstView& x, std::optional<AgentIndex> agent,
               const auto& gives_nan) const {
    constexpr double kDiverged = 1e100;
    try {
      if (gives_nan() && x.norm() < kDiverged) {
        throw std::invalid_argument(
            fmt::format("{}() returns NaN, at a point of length {:.3g}", member, x.norm()));
      }
    } catch (const std::invalid_argument& fault) {
      throw InputError(fmt::format("{}, for {}: {}", title, agent ? name_of(*agent) : "all agents",
                                   fault.what()));
    }
  }
};

class PenalizedCosts final : public LocalCosts {
 public:
  PenalizedCosts(const Problem& problem, const Problem& plain, CheckedPenalty penalty)
      : problem_(problem),
        has_other_penalty_(plain.has_penalty()),
        plain_(plain.local_costs()),
        penalty_(std::move(penalty)) {}

  void seed(const Streams& streams) override { plain_->seed(streams); }

  double value(AgentIndex agent, std::span<const double> x) override {
    const double found = plain_->value(agent, x);
    count_rows();
    return found;
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    plain_->gradient(agent, x, out);
    count_rows();
  }

  std::unique_ptr<BatchGradients> batch_gradients(bool is_saga) override {
    return plain_->batch_gradients(is_saga);
  }

  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    const auto of_penalty = [&](double curvature, Vector& at) {
      prox_penalty(agent, 1 / curvature, as_span(at));
    };
    if (!prox_by_gradients(solver_, problem_, *this, agent, of_penalty, step, point, x))
      count_unsolved(x);
  }

  void prox_penalty(AgentIndex agent, double step, std::span<double> x) override {
    const double own_step = step / static_cast<double>(problem_.agents());
    if (!has_other_penalty_) {
      as_vector(x) = penalty_.prox(agent, own_step, as_vector(x));
      return;
    }
    // The prox of a sum, by turns, as Bauschke and Combettes have it after Dykstra.
    constexpr int kMostTurns = 1000;
    const Vector point = as_vector(x);
    Vector held = Vector::Zero(point.size());  // What the user's prox takes off the point.
    Vector inner;
    bool agree = false;
    for (int turn = 0; turn < kMostTurns && !agree; ++turn) {
      inner = point - held;
      plain_->prox_penalty(agent, step, as_span(inner));
      as_vector(x) = penalty_.prox(agent, own_step, inner + held);
      held += inner - as_vector(x);
      agree = !((inner - as_vector(x)).norm() > 1e-15 * point.norm());
    }
    if (!agree) count_unsolved(x);
    problem_.box().project(x);
  }

 private:
  void count_rows() { touch(plain_->rows_touched() - rows_touched()); }

  const Problem& problem_;
  bool has_other_penalty_;
  std::unique_ptr<LocalCosts> plain_;
  CheckedPenalty penalty_;
  BlackBoxSolver solver_;
};

class PenalizedProblem final : public Problem {
 public:
  PenalizedProblem(std::shared_ptr<const Problem> plain, Source<api::Penalty> source,
                   CheckedPenalty penalty, Vector start, bool is_convex)
      : Problem(plain->box()),
        plain_(std::move(plain)),
        source_(std::move(source)),
        penalty_(std::move(penalty)),
        start_(std::move(start)),
        is_convex_(is_convex) {}

  std::size_t agents() const override { return plain_->agents(); }
  std::size_t rows(AgentIndex agent) const override { return plain_->rows(agent); }
  std::size_t dimension() const override { return plain_->dimension(); }
  double smoothness(AgentIndex agent) const override { return plain_->smoothness(agent); }
  bool is_neural() const override { return plain_->is_neural(); }
  bool is_smoothness_in_doubt() const override { return true; }
  double convexity(AgentIndex agent) const override {
    return is_convex_ ? plain_->convexity(agent) : 0;
  }
  Curvature curvature_at(std::span<const double> x) const override {
    return plain_->curvature_at(x);
  }
  std::optional<double> roughest_row(AgentIndex agent) const override {
    return plain_->roughest_row(agent);
  }
  double l1() const override { return plain_->l1(); }
  bool has_own_penalty() const override { return true; }
  TestScore score(bool on_test_rows, std::span<const double> x,
                  std::span<const std::uint32_t> places) const override {
    return plain_->score(on_test_rows, x, places);
  }

  double objective(std::span<const double> x) const override {
    const auto [inside, penalty] = within_constraint(x);
    return plain_->objective(as_span(inside)) + penalty;
  }

  double excess(std::span<const double> x, std::span<const double> reference) const override {
    const auto [inside, penalty] = within_constraint(x);
    return plain_->excess(as_span(inside), reference) +
           (penalty - within_constraint(reference).second);
  }

  Optimum solve() const override { return solve_by_gradients(*this, start_, is_convex_); }

  std::unique_ptr<LocalCosts> local_costs() const override {
    return std::make_unique<PenalizedCosts>(
        *this, *plain_,
        CheckedPenalty{source_(), penalty_.title, penalty_.name_of, penalty_.weight});
  }

  std::shared_ptr<const Problem> fresh_copy() const override {
    const std::shared_ptr<const Problem> fresh = plain_->fresh_copy();
    const std::shared_ptr<PenalizedProblem> copy = on(fresh ? fresh : plain_);
    copy->penalty_.penalty = source_();
    copy->source_ = [own = copy->penalty_.penalty] { return own; };
    return copy;
  }

  std::shared_ptr<const Problem> undivided() const override {
    const std::shared_ptr<const Problem> whole = plain_->undivided();
    return whole ? on(whole) : nullptr;
  }

  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override {
    const std::shared_ptr<PenalizedProblem> part = on(plain_->among(some));
    part->penalty_.weight *= share_of(some);
    part->penalty_.name_of = [](AgentIndex /*agent*/) { return "the agents that count"; };
    return part;
  }

  /// The same penalty on another form of the problem.
  std::shared_ptr<PenalizedProblem> on(std::shared_ptr<const Problem> plain) const {
    const auto other = std::make_shared<PenalizedProblem>(*this);
    if (plain->agents() != agents()) {
      other->penalty_.name_of = [count = plain->agents()](AgentIndex batch) {
        return count == 1 ? "all agents" : fmt::format("batch {}", batch + 1);
      };
    }
    other->plain_ = std::move(plain);
    return other;
  }

 private:
  // Mixing, and a start, may leave x where the penalty is infinite. It is put back, as for bounds.
  std::pair<Vector, double> within_constraint(std::span<const double> x) const {
    constexpr double kNoStep = 1e-30;
    const double there = penalty_.value(as_vector(x));
    if (there != kInfinity) return {as_vector(x), there};
    const Vector inside = penalty_.prox(0, kNoStep, as_vector(x));
    return {inside, penalty_.value(inside)};
  }

  std::shared_ptr<const Problem> plain_;
  Source<api::Penalty> source_;
  CheckedPenalty penalty_;
  Vector start_;
  bool is_convex_;
};

void add_penalty(const api::PenaltyType& type, const ClassFacts<api::Penalty>& facts,
                 const Node& problem, const Graph& graph, Task& task, Remarks& remarks) {
  const Node& node = problem["penalty"];
  const Source<api::Penalty> source =
      facts.source_of(type.make(values_in(node, type.parameters)), type.name);
  const CheckedPenalty penalty{
      source(), facts.title.empty() ? type.name : facts.title,
      [&graph](AgentIndex agent) { return "agent " + quote(graph.id(agent)); }};
  const std::size_t dimension = task.problem->dimension();
  const bool fits =
      is_prox_of([&](const Vector& x) { return penalty.value(x); },
                 [&](double step, const Vector& point) { return penalty.prox(0, step, point); },
                 probing_point(dimension));
  if (!fits) {
    remarks.warnings.push_back(node.located(
        penalty.title +
        ": the prox disagrees with the value, or the penalty is not convex; prox(step, point) must "
        "minimize step value(x) + |x - point|^2/2, and value must be finite there"));
  }
  // A user's cost may have a `start` of its own.
  const Vector start = task.data ? typical_start(problem, dimension, task.problem->box())
                                 : Vector::Zero(static_cast<Index>(dimension));
  task.is_convex &= fits;
  const auto penalized = std::make_shared<const PenalizedProblem>(task.problem, source, penalty,
                                                                  start, task.is_convex);
  task.objective = task.problem = penalized;
  task.composite = nullptr;
  task.has_black_box_costs = true;
  if (task.over_time) {
    task.over_time = [penalized, plain = task.over_time](const Streams& streams, const auto& data) {
      return [penalized, costs = plain(streams, data)](std::uint64_t period) {
        return penalized->on(costs(period));
      };
    };
  }
  if (task.in_batches) {
    task.in_batches = [penalized, plain = task.in_batches](std::size_t count) {
      return penalized->on(plain(count));
    };
  }
}

}  // namespace

PenaltyRecipe adapt(const api::PenaltyType& type, const ClassFacts<api::Penalty>& facts) {
  refuse_automatic(type.parameters);
  return {declare(type.name, type.help, type.parameters, {}),
          std::bind_front(add_penalty, std::cref(type), facts)};
}

}  // namespace gossipsim
