#pragma once
// A problem made of a user's model and rows of data.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/problems/problem.hpp"
#include "sim/extension/model_rows.hpp"
#include "sim/extension/own_objects.hpp"

namespace gossipsim {

/// All but who holds the training rows.
struct ModelSetup {
  std::string title;
  double l1;
  double l2;
  Box box;
  Vector start;
  double longest_row;
  std::optional<Holders> test;
  bool has_accuracy = false;
  bool is_convex = false;
  bool is_a_sum = true;  ///< Over rows, as it should be. If not, agents' rows are never joined.
  /// Where its smoothness is estimated; none if the model gives that.
  std::vector<Vector> landmarks;
  std::optional<NeuralFacts<api::Model>> neural;
  double row_smoothness = 0;  ///< Of a neural network.
};

/// A model whose answers are checked. A wrong one is an invalid_argument.
struct CheckedModel {
  std::shared_ptr<const api::Model> model;
  double longest_row;

  double value(const api::ConstView& x, const RowBlock& rows) const;
  void gradient(const api::ConstView& x, const RowBlock& rows, Vector& out) const;
  std::optional<double> smoothness(const RowBlock& rows) const;
  /// How many rows it puts in their own class.
  double hits(const api::ConstView& x, const RowBlock& rows) const;

 private:
  void refuse_nan(const char* member, const api::ConstView& x) const;
};

class ModelProblem final : public Problem {
 public:
  /// Finds each holder's smoothness.
  ModelProblem(std::shared_ptr<const ModelSetup> setup, Source<api::Model> source, Holders holders);

  std::size_t agents() const override { return holding_->holders->count(); }
  std::size_t rows(AgentIndex agent) const override { return holding_->holders->size_of(agent); }
  std::size_t dimension() const override { return setup_->start.size(); }
  double smoothness(AgentIndex agent) const override {
    return holding_->smoothness[agent] + ridge();
  }
  bool is_neural() const override { return setup_->neural.has_value(); }
  bool is_smoothness_in_doubt() const override { return true; }
  double convexity(AgentIndex /*agent*/) const override { return setup_->is_convex ? ridge() : 0; }
  Curvature curvature_at(std::span<const double> x) const override;
  std::optional<double> roughest_row(AgentIndex agent) const override;
  double l1() const override { return setup_->l1; }

  double objective(std::span<const double> x) const override;
  TestScore score(bool on_test_rows, std::span<const double> x,
                  std::span<const std::uint32_t> places) const override;
  Optimum solve() const override;

  std::unique_ptr<LocalCosts> local_costs() const override;
  std::shared_ptr<const Problem> fresh_copy() const override;
  std::shared_ptr<const Problem> undivided() const override;
  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override;

 private:
  class Costs;
  struct Holding {
    std::shared_ptr<const Holders> holders;
    std::vector<double> smoothness;  // Of the loss alone.
  };

  double ridge() const { return setup_->l2 / static_cast<double>(agents()); }
  double loss(const Holders& holders, std::span<const double> x) const;
  double loss_smoothness(const Holders& holders, AgentIndex holder) const;
  const Holders& all_rows() const { return *(whole_ ? whole_ : holding_)->holders; }

  std::shared_ptr<const ModelSetup> setup_;
  Source<api::Model> source_;
  CheckedModel model_;  // For the constants and the measures.
  std::shared_ptr<const Holding> holding_;
  std::shared_ptr<const Holding> whole_;  // Null if that would be no quicker, or not the same.
};

}  // namespace gossipsim
