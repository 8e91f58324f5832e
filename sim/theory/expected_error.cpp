#include "sim/theory/expected_error.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "core/problems/quadratic.hpp"
#include "core/support/joined_text.hpp"
#include "sim/theory/probing.hpp"
#include "sim/theory/second_moment.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostLinks = 1000;

void check_conditions(const Experiment& experiment, const Algorithm& algorithm) {
  const Node* components = algorithm.parameters.find("components");
  const bool has_components =
      components != nullptr && (components->is_list() || components->text == "all");
  if (const Model& model = *algorithm.model;
      model.graph->is_directed() || model.graph->schedule() != nullptr || model.network.aware)
    throw BeyondTheory("an undirected graph that does not change, without network.aware");
  if (!algorithm.linear.make) {
    throw BeyondTheory(has_components ? "components: edges"
                                      : "a built-in networked method that is linear in its state");
  }
  const Model& model = *algorithm.model;
  const Network& network = model.network;
  std::vector<std::string> unmet;
  const auto need = [&unmet](bool holds, std::string_view condition) {
    if (!holds) unmet.emplace_back(condition);
  };
  const auto on_every_link = [&](auto holds) {
    return holds(network.law.delay, network.law.loss) &&
           std::ranges::all_of(network.overrides, [&](const LinkOverride& link) {
             return holds(link.delay.value_or(DelayLaw{}), link.loss.value_or(LossLaw{}));
           });
  };
  need(dynamic_cast<const QuadraticProblem*>(model.problem.get()) != nullptr, "quadratic costs");
  need(model.problem->l1() == 0, "no l1 penalty");
  need(model.problem->box().is_everything() && model.parts.start.is_zero(), "no bounds or start");
  need(!model.parts.compression.is_on() && network.noise == 0, "no compression or noise");
  need(experiment.optimum.has_value(), "the reference optimum");
  need(network.clocks.kind == Clocks::Kind::kPoisson ||
           network.clocks.kind == Clocks::Kind::kBernoulli,
       "Poisson or Bernoulli clocks");
  need(!network.is_timed(), "no compute, bandwidth or uplink");
  need(network.selection != Selection::kRoundRobin || !algorithm.turns_to_one_neighbor,
       "a random neighbor_selection");
  need(on_every_link([](const DelayLaw& delay, const LossLaw&) { return delay.mean == 0; }),
       "no delay");
  if (algorithm.linear.is_synchronous) {
    need(on_every_link([](const DelayLaw&, const LossLaw& loss) { return loss.probability == 0; }),
         "no loss, being synchronous");
  } else {
    need(
        on_every_link([](const DelayLaw&, const LossLaw& loss) { return !loss.mean_burst_length; }),
        "independent loss, not bursts");
  }
  need(!network.link_failures && !network.agent_failures && network.script.empty(),
       "no failures or events");
  need(!experiment.resample, "one graph and one problem, not resample");
  need(experiment.stop.budget.time < kInfinity && !experiment.recording.by_updates,
       "stop.time, and samples by time");
  need(model.graph->edges() > 0 && model.graph->edges() <= kMostLinks,
       fmt::format("from 1 to {} links", kMostLinks));
  if (!unmet.empty()) throw BeyondTheory(joined_text(unmet, "; "));
}

}  // namespace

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
