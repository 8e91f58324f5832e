#include "sim/theory/expected_error.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/theory/probing.hpp"
#include "sim/theory/second_moment.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostLinks = 1000;

std::string condition_against(const FeatureRow& row, bool is_synchronous) {
  if (row.feature == Feature::kNotQuadratic) return "quadratic costs";
  if (row.feature == Feature::kShortDelay) return "no delay";
  if (row.feature == Feature::kRoundRobin) return "a random neighbor_selection";
  if (supported::kAnyActivation.covers(row.feature)) return "Poisson or Bernoulli clocks";
  if (row.feature == Feature::kLoss && is_synchronous) return "no loss, being synchronous";
  return "no " + std::string(row.name);
}

void check_conditions(const Experiment& experiment, const Algorithm& algorithm) {
  if (!algorithm.linear.make) {
    const Node* components = algorithm.parameters.find("components");
    throw BeyondTheory(components != nullptr && (components->is_list() || components->text == "all")
                           ? "components: edges"
                           : "a built-in networked method that is linear in its state");
  }
  const Model& model = *algorithm.model;
  const Features supports = theory_supports(algorithm);
  std::vector<std::string> unmet;
  const auto need = [&unmet](bool holds, std::string_view condition) {
    if (!holds) unmet.emplace_back(condition);
  };
  for (const FeatureRow& row : model.feature_table())
    need(!row.is_present || supports.covers(row.feature),
         condition_against(row, algorithm.linear.is_synchronous));
  need(experiment.optimum.has_value(), "the reference optimum");
  need(!experiment.resample, "one graph and one problem, not resample");
  need(experiment.stop.budget.time < kInfinity && !experiment.recording.by_updates,
       "stop.time, and samples by time");
  need(model.graph->edges() > 0 && model.graph->edges() <= kMostLinks,
       fmt::format("from 1 to {} links", kMostLinks));
  if (!supports.covers(algorithm.features) || !unmet.empty())
    throw BeyondTheory(joined_text(unmet, "; "));
}

}  // namespace

Features theory_supports(const Algorithm& algorithm) {
  Features supports = supported::kTheory;
  if (!algorithm.linear.is_synchronous) supports = supports + Feature::kLoss;
  return algorithm.turns_to_one_neighbor ? supports : supports + Feature::kRoundRobin;
}

ExactTheory::ExactTheory(const Experiment& experiment, const Algorithm& algorithm) {
  check_conditions(experiment, algorithm);
  system_ = probe(algorithm.linear, *experiment.model);
  if (algorithm.linear.is_synchronous) {
    rounds_.emplace(*experiment.model, algorithm.parameters["barrier"].boolean(),
                    experiment.stop.budget.time);
  }
}

Expectation ExactTheory::at(const std::vector<double>& times) const {
  SecondMoment moment(system_);
  if (!rounds_) {
    std::vector<double> errors;
    for (const double time : times) {
      moment.advance_to(time);
      errors.push_back(moment.errors().mean());
    }
    return {std::move(errors), moment.rate()};
  }
  // The iterates of each round are the same whenever it comes.
  Eigen::MatrixXd by_round(rounds_->rounds(), system_.errors.rows());
  for (Eigen::Index round = 0; round < by_round.rows(); ++round) {
    moment.advance_to(static_cast<double>(round));
    by_round.row(round) = moment.errors();
  }
  const std::optional<double> per_round = moment.rate();
  return {rounds_->expected_errors(by_round, times),
          per_round ? rounds_->rate(*per_round) : std::nullopt};
}

}  // namespace gossipsim
