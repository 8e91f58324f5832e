#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/pilot.hpp"
#include "sim/algorithms/search_space.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/optima.hpp"
#include "sim/scenario/run_rules.hpp"

namespace gossipsim {

/// The parameters that a study saved of one algorithm: before any tuning, and then after it.
using SavedSteps = std::vector<Node>;

struct Algorithm {
  std::string label;
  std::string type;
  const AlgorithmType* kind;
  Node settings;    ///< As the scenario has them.
  Node parameters;  ///< With a number in place of each `auto`.
  bool on_one_machine;
  std::shared_ptr<const Model> model;  ///< The experiment's, with this algorithm's options.
  Features features;
  Launcher launch;
  double memory = 0;  ///< An estimate for one run, in bytes.
  bool turns_to_one_neighbor = false;
  LinearMethod linear;
  std::optional<SearchSpace> search;
  SavedSteps saved;
  std::vector<std::string> automatic_keys;  ///< Those that were left to `auto`.
};

/// A scenario made ready to run. Immutable, and shared by all threads.
struct Experiment {
  std::uint64_t seed = 0;
  bool resample = false;
  /// Equal for two experiments with the same graph, problem and optimum.
  std::string foundation;
  std::string activation;  ///< Likewise for the clocks and the choice of neighbours.
  std::shared_ptr<const Model> model;
  std::vector<Measure> declared_measures;  ///< From which the model's were settled.
  Pilot pilot;
  /// Of those who count at the end, with the first period's costs. Absent with `reference: false`.
  std::optional<Optimum> optimum;
  std::shared_ptr<Optima> optima;  ///< Then this is null.
  double squared_scale = 0;        ///< Of the problem: what an error may well be at the start.
  std::vector<Algorithm> algorithms;
  StopRule stop;
  Recording recording;
  /// If an algorithm is tuned: the measure of `tune.by`, or that which ranks trials that reach
  /// nothing.
  std::optional<Column> decisive;
  Remarks remarks;
};

/// What need not be found again. Each may be null.
struct Known {
  const Experiment* similar = nullptr;
  const Optimum* optimum = nullptr;  ///< Of all agents, in the same scenario and draw.
  const std::vector<SavedSteps>* steps = nullptr;  ///< By algorithm; they take the place of `auto`.
};

/// Checks the meaning of a resolved scenario and builds its graph, problem and algorithms. `draw`
/// is the replication whose graph and data are wanted.
Experiment build_experiment(const Node& scenario, const Catalog& catalog, std::uint32_t draw = 0,
                            const Known& known = {});

/// The same experiment, with these values for the first keys that one algorithm's `tune` searches.
/// Its remarks are only those of that algorithm.
Experiment with_steps(Experiment experiment, std::size_t algorithm,
                      const std::vector<double>& values);

/// What `auto` gives for the next searched key, or the number that stands there; else nothing.
std::optional<double> untuned_value(const Experiment& experiment, std::size_t algorithm,
                                    const std::vector<double>& earlier);

/// Searched values are those of the `first` draw. Another takes the same multiples of its own
/// `auto`, since its graph and data may need quite other steps.
std::vector<double> values_for_draw(const Experiment& first, const Experiment& draw,
                                    std::size_t algorithm, const std::vector<double>& values);

/// Puts such values into an algorithm of a scenario.
void put_steps(Node& algorithm, const SearchSpace& space, const std::vector<double>& values);

/// Whether any algorithm runs on the network, which must then be given.
bool uses_network(const Node& scenario, const Catalog& catalog);

/// With `resample`, checks that every later replication gets a graph that suits the scenario.
void check_redraws(const Node& scenario);

}  // namespace gossipsim
