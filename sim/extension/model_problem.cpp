#include "sim/extension/model_problem.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "core/costs/row_sum_costs.hpp"
#include "core/costs/separable_term.hpp"
#include "core/problems/by_gradients.hpp"
#include "core/problems/neural.hpp"
#include "sim/extension/inner_prox.hpp"

namespace gossipsim {

// Where the exponential of a prediction can overflow, a NaN is the run's divergence, and no fault
// of the model's. Tuning leads there on purpose.
void CheckedModel::refuse_nan(const char* member, const api::ConstView& x) const {
  constexpr double kLargestExponent = 700;
  if (!(x.norm() * longest_row < kLargestExponent)) return;
  throw std::invalid_argument(
      fmt::format("{}() returns NaN, at an x of length {:.3g}", member, x.norm()));
}

double CheckedModel::value(const api::ConstView& x, const RowBlock& rows) const {
  const double loss = model->value(x, rows.features, rows.labels);
  if (std::isnan(loss)) refuse_nan("value", x);
  return loss;
}

void CheckedModel::gradient(const api::ConstView& x, const RowBlock& rows, Vector& out) const {
  model->gradient(x, rows.features, rows.labels, out);
  if (out.hasNaN()) refuse_nan("gradient", x);
}

std::optional<double> CheckedModel::smoothness(const RowBlock& rows) const {
  const std::optional<double> given = model->smoothness(rows.features);
  if (!given || (*given >= 0 && std::isfinite(*given))) return given;
  throw std::invalid_argument(
      fmt::format("smoothness() must return a finite number that is not negative; got {}", *given));
}

double CheckedModel::hits(const api::ConstView& x, const RowBlock& rows) const {
  const Vector classes = model->predict(x, rows.features).value_or(Vector());
  if (classes.size() != rows.labels.size()) {
    throw std::invalid_argument(fmt::format("predict() returns {} numbers for {} rows",
                                            classes.size(), rows.labels.size()));
  }
  if (classes.hasNaN()) refuse_nan("predict", x);
  for (const double one : classes) {
    if (one > std::floor(one))
      throw std::invalid_argument(
          fmt::format("predict() must return labels, not scores; got {}", one));
  }
  return static_cast<double>((classes.array() == rows.labels.array()).count());
}

class ModelProblem::Costs final : public RowSumCosts {
 public:
  Costs(const ModelProblem& problem, const Holders& holders, CheckedModel model, double ridge)
      : problem_(problem),
        holders_(holders),
        model_(std::move(model)),
        ridge_(ridge),
        l1_share_(problem.l1() / static_cast<double>(holders.count())),
        slope_(problem.dimension()) {}

  std::size_t rows(AgentIndex agent) const override { return holders_.size_of(agent); }

  void seed(const Streams& streams) override {
    for (AgentIndex agent = 0; problem_.is_neural() && agent < holders_.count(); ++agent)
      draws_.push_back(streams.open(Purpose::kDropout, agent));
  }

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(rows(agent));
    double sum = ridge_ / 2 * as_vector(x).squaredNorm();
    visit(agent, [&](const RowBlock& own) { sum += model_.value(as_vector(x), own); });
    return sum;
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(rows(agent));
    ridge_gradient(x, out);
    visit(agent, [&](const RowBlock& own) { add_gradient(agent, own, 1, x, out); });
  }

  void ridge_gradient(std::span<const double> x, std::span<double> out) const override {
    as_vector(out) = ridge_ * as_vector(x);
  }

  void add_loss_gradient(AgentIndex agent, std::span<const std::uint32_t> places, double scale,
                         std::span<const double> x, std::span<double> out) override {
    visit(agent, [&](const RowBlock& own) {
      batch_.take(own, places);
      add_gradient(agent, {batch_, 0, batch_.labels.size()}, scale, x, out);
    });
  }

  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    if (!prox_by_gradients(solver_, problem_, *this, agent, l1_prox(l1_share_, problem_.box()),
                           step, point, x))
      count_unsolved(x);
  }

  void prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) override {
    shrink_into(problem_.box(), step * l1_share_, x);
  }

 private:
  void visit(AgentIndex agent, const auto& use) const {
    holders_.visit(agent, problem_.setup_->title, std::cref(use));
  }

  void add_gradient(AgentIndex agent, const RowBlock& rows, double scale, std::span<const double> x,
                    std::span<double> out) {
    if (!draws_.empty()) problem_.setup_->neural->seed(*model_.model, draws_[agent].bits());
    model_.gradient(as_vector(x), rows, slope_);
    as_vector(out) += scale * slope_;
  }

  const ModelProblem& problem_;
  const Holders& holders_;
  CheckedModel model_;
  double ridge_;
  double l1_share_;
  Vector slope_;
  DenseRows batch_;
  std::vector<Rng> draws_;
  BlackBoxSolver solver_;
};

ModelProblem::ModelProblem(std::shared_ptr<const ModelSetup> setup, Source<api::Model> source,
                           Holders holders)
    : Problem(setup->box),
      setup_(std::move(setup)),
      source_(std::move(source)),
      model_{source_(), setup_->longest_row} {
  Holding each{std::make_shared<const Holders>(std::move(holders))};
  const auto all = std::make_shared<const Holders>(Holders::joined(each.holders));
  const double of_all = loss_smoothness(*all, 0);
  for (AgentIndex agent = 0; agent < each.holders->count(); ++agent) {
    // An estimate sees only a few points, at which a few rows may all be flat.
    const double least = setup_->landmarks.empty() || !setup_->is_a_sum
                             ? 0
                             : of_all * static_cast<double>(each.holders->size_of(agent)) /
                                   static_cast<double>(all->size_of(0));
    each.smoothness.push_back(std::max(least, loss_smoothness(*each.holders, agent)));
  }
  holding_ = std::make_shared<const Holding>(std::move(each));
  if (setup_->is_a_sum && agents() > 1)
    whole_ = std::make_shared<const Holding>(Holding{all, {of_all}});
}

double ModelProblem::loss_smoothness(const Holders& holders, AgentIndex holder) const {
  constexpr double kMargin = 1.1;
  if (is_neural()) return static_cast<double>(holders.size_of(holder)) * setup_->row_smoothness;
  double found = 0;
  if (setup_->landmarks.empty()) {
    holders.visit(holder, setup_->title,
                  [&](const RowBlock& rows) { found = model_.smoothness(rows).value_or(0); });
    return found;
  }
  Costs costs(*this, holders, model_, 0);
  for (const Vector& x : setup_->landmarks) {
    if (holders.size_of(holder) == 0) break;
    found = std::max(
        found, largest_eigenvalue(hessian_by_differences(costs, holder, as_span(x)), x.size()));
  }
  return kMargin * found;
}

std::optional<double> ModelProblem::roughest_row(AgentIndex agent) const {
  if (rows(agent) == 0) return ridge();
  const double of_row = loss_smoothness(holding_->holders->longest_row_of(agent), 0);
  return std::max(static_cast<double>(rows(agent)) * of_row + ridge(), smoothness(agent));
}

Curvature ModelProblem::curvature_at(std::span<const double> x) const {
  return is_neural() ? nominal_curvature(*this) : curvature_by_differences(*this, x);
}

double ModelProblem::loss(const Holders& holders, std::span<const double> x) const {
  double sum = 0;
  for (AgentIndex holder = 0; holder < holders.count(); ++holder)
    holders.visit(holder, setup_->title,
                  [&](const RowBlock& rows) { sum += model_.value(as_vector(x), rows); });
  return sum;
}

double ModelProblem::objective(std::span<const double> x) const {
  return loss(all_rows(), x) + setup_->l1 * as_vector(x).lpNorm<1>() +
         setup_->l2 / 2 * as_vector(x).squaredNorm();
}

TestScore ModelProblem::score(bool on_test_rows, std::span<const double> x,
                              std::span<const std::uint32_t> places) const {
  const Holders& all = on_test_rows && setup_->test ? *setup_->test : all_rows();
  const Holders holders = places.empty() ? all : all.only(places);
  const auto count = static_cast<double>(holders.starts.back());
  TestScore found{loss(holders, x) / count, std::nan("")};
  if (on_test_rows && setup_->has_accuracy && !std::isnan(found.loss)) {
    holders.visit(0, setup_->title, [&](const RowBlock& rows) {
      found.accuracy = model_.hits(as_vector(x), rows) / count;
    });
  }
  return found;
}

Optimum ModelProblem::solve() const {
  return solve_by_gradients(*this, setup_->start, setup_->is_convex);
}

std::unique_ptr<LocalCosts> ModelProblem::local_costs() const {
  return std::make_unique<Costs>(*this, *holding_->holders,
                                 CheckedModel{source_(), setup_->longest_row}, ridge());
}

std::shared_ptr<const Problem> ModelProblem::fresh_copy() const {
  const auto copy = std::make_shared<ModelProblem>(*this);
  copy->model_.model = source_();
  copy->source_ = [own = copy->model_.model] { return own; };
  return copy;
}

std::shared_ptr<const Problem> ModelProblem::among(std::span<const AgentIndex> some) const {
  const auto setup = std::make_shared<ModelSetup>(*setup_);
  setup->l1 *= share_of(some);
  setup->l2 *= share_of(some);
  return std::make_shared<const ModelProblem>(setup, source_, holding_->holders->among(some));
}

std::shared_ptr<const Problem> ModelProblem::undivided() const {
  if (!whole_) return nullptr;
  const auto copy = std::make_shared<ModelProblem>(*this);
  copy->holding_ = std::exchange(copy->whole_, nullptr);
  return copy;
}

}  // namespace gossipsim
