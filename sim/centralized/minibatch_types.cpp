#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/solvers/methods/minibatch.hpp"
#include "core/support/memory.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/step_keys.hpp"
#include "sim/centralized/method_process.hpp"
#include "sim/centralized/method_types.hpp"

namespace gossipsim {
namespace {

struct BatchSetup {
  std::shared_ptr<const Problem> problem;
  AdmmdsSteps steps;

  Batches batches() const {
    return {problem->local_costs(), problem->agents(), problem->dimension()};
  }
};

std::vector<Key> batch_keys() {
  std::vector<Key> keys = admmds_keys();
  keys.insert(
      keys.begin(),
      defaulted("batches", shape::either({shape::count(1, 1e6), shape::word({"auto"})}), "auto",
                "how many; auto takes the agents, or 2 for data without a topology"));
  return keys;
}

BatchSetup read_batches(Setup& setup) {
  const Model& model = setup.model();
  const double count = setup.number("batches", [&] {
    if (const Node* given = setup.find("probabilities"))
      return static_cast<double>(given->items.size());
    return static_cast<double>(model.graph->agents() > 1 || !model.data ? model.graph->agents()
                                                                        : 2);
  });
  const auto problem = setup["batches"].blamed_for([&] {
    check_memory(2 * sizeof(double) * count * static_cast<double>(model.objective->dimension()),
                 "keeping these batches");
    return model.in_batches(static_cast<std::size_t>(count));
  });
  return {problem, read_admmds_steps(setup, greatest_smoothness(*problem),
                                     [&] { return typical_curvature(*problem, model.rules); })};
}

Launcher configure_minibatch_admmds(Setup& setup) {
  return launch_method(setup, [batch = read_batches(setup)](const Rng&) {
    return make_minibatch_admmds(batch.batches(), batch.steps);
  });
}

Launcher configure_smpdsds(Setup& setup) {
  const BatchSetup batch = read_batches(setup);
  std::vector<double> weights(batch.problem->agents(), 1);
  if (const Node* given = setup.find("probabilities")) {
    if (given->items.size() != weights.size()) {
      given->fail(fmt::format("the list has {} values, but there are {} batches",
                              given->items.size(), weights.size()));
    }
    std::ranges::transform(given->items, weights.begin(), &Node::number);
  }
  return launch_method(setup, [=](const Rng& rng) {
    return make_smpdsds(batch.batches(), batch.steps, weights, rng);
  });
}

std::string needs_batches(const Model& model) {
  return model.in_batches ? "" : "cannot cut the problem " + model.problem_type + " into batches";
}

}  // namespace

std::vector<AlgorithmType> minibatch_types() {
  std::vector<Key> stochastic = batch_keys();
  stochastic.push_back(optional("probabilities", shape::list(shape::positive(), {1}),
                                "each batch's relative chance; else equal"));
  return {solver({"minibatch-admmds+", "Wen et al.'s algorithm 4", batch_keys()},
                 configure_minibatch_admmds, needs_batches),
          solver({"smpdsds", "Wen et al.'s algorithm 5, one random batch at a time", stochastic},
                 configure_smpdsds, needs_batches)};
}

}  // namespace gossipsim
