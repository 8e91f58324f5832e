#include "sim/scenario/experiment.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/epochs.hpp"
#include "sim/scenario/fastest.hpp"
#include "sim/scenario/measure_keys.hpp"
#include "sim/scenario/measure_list.hpp"
#include "sim/scenario/network.hpp"
#include "sim/scenario/option_keys.hpp"
#include "sim/scenario/placement.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/reference.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/ties.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/scenario/tuning_keys.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/choices.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

void refuse_if_unsuited(const Node& node, const Catalog& catalog, const Model& model) {
  const std::string objection = refusal_of(entry_for(catalog.algorithms(), node), model);
  if (objection.empty()) return;
  std::vector<std::string> suited;
  for (const AlgorithmType& other : catalog.algorithms()) {
    if (refusal_of(other, model).empty()) suited.push_back(other.declaration.name);
  }
  node.fail(fmt::format("{} {}; these can run here: {}", node.type(), objection,
                        joined_text(suited, ", ")));
}

// Each agent keeps at least its x. Finding `auto` steps for a run that cannot fit could take
// minutes.
void refuse_if_too_large(const Node& node, const Catalog& catalog, const Model& model) {
  if (entry_for(catalog.algorithms(), node).on_one_machine) return;
  const auto entries = static_cast<double>(model.graph->agents() * model.objective->dimension());
  node.blamed_for([entries] { check_memory(sizeof(double) * entries, "one run"); });
}

// An `auto` step may follow a searched one, so saved steps serve only beside the same values.
const Node* saved_beside(const Algorithm& algorithm, const std::vector<double>& values) {
  for (const Node& saved : algorithm.saved) {
    bool agrees = true;
    for (std::size_t i = 0; algorithm.search && i < values.size(); ++i) {
      const Node* step = find_path(saved, algorithm.search->axes[i].key);
      agrees &= step != nullptr && step->is_number() && step->number() == values[i];
    }
    if (agrees) return &saved;
  }
  return nullptr;
}

// Settles the algorithm's `parameters`, with these values for the first searched keys. Its `tune`
// is read only if a scenario is given.
void configure(Algorithm& algorithm, const std::vector<double>& values, const Node* scenario,
               const Pilot& pilot, Remarks& remarks) {
  const AlgorithmType& type = *algorithm.kind;
  Node written = algorithm.settings;
  if (algorithm.search) put_steps(written, *algorithm.search, values);
  std::optional<Setup> last;
  Remarks said;
  const auto settle = [&](const Node* steps) {
    algorithm.parameters = written;
    said = {};
    algorithm.launch =
        type.configure(last.emplace(*algorithm.model, algorithm.parameters, said, steps));
  };
  const Node* saved = saved_beside(algorithm, values);
  settle(saved);
  const Node corrected =
      node_of(saved == nullptr ? pilot.corrections(type, *last, written, remarks) : Steps());
  if (!corrected.items.empty()) settle(&corrected);

  Setup& setup = *last;
  algorithm.automatic_keys = setup.automatic_keys();
  algorithm.memory = setup.expected_memory();
  algorithm.turns_to_one_neighbor = setup.turns_to_one_neighbor;
  algorithm.linear = setup.linear;
  algorithm.features = setup.features;
  if (scenario != nullptr)
    algorithm.search = read_search_space(*scenario, algorithm.settings, type, setup);
  algorithm.parameters.erase("label");
  algorithm.parameters.erase("type");
  if (tuning_of(algorithm.settings, type.declaration) != nullptr)
    algorithm.parameters.erase("tune");
  std::ranges::copy(said.notes, std::back_inserter(remarks.notes));
  std::ranges::copy(said.warnings, std::back_inserter(remarks.warnings));
}

// Those lie in the algorithm's model.
bool searches_an_option(const Algorithm& algorithm) {
  return std::ranges::any_of(algorithm.search->axes, [&](const SearchSpace::Axis& axis) {
    return !declares(algorithm.kind->declaration, axis.key.substr(0, axis.key.find('.')));
  });
}

Algorithm build_algorithm(const Node& node, const Node& scenario, const Catalog& catalog,
                          SavedSteps saved, Experiment& experiment) {
  const AlgorithmType& type = entry_for(catalog.algorithms(), node);
  Algorithm algorithm{.label = node["label"].text,
                      .type = node.type(),
                      .kind = &type,
                      .settings = node,
                      .on_one_machine = type.on_one_machine,
                      .model = with_options(experiment.model, node, type, experiment.remarks),
                      .saved = std::move(saved)};
  configure(algorithm, {}, &scenario, experiment.pilot, experiment.remarks);
  return algorithm;
}

// The size of the optimum or the start, or that of a point whose curvature alone would cost as much
// as x = 0.
double squared_scale(const Experiment& experiment, bool has_network) {
  const Model& model = *experiment.model;
  const std::vector<double> origin(model.objective->dimension());
  const std::vector<double>& x = experiment.optimum ? experiment.optimum->x : origin;
  // A network need not be defined at 0.
  if (model.problem && model.problem->is_neural()) return static_cast<double>(x.size());
  const double curvature = has_network ? greatest_smoothness(*model.problem) : 1;
  const Start& start = model.options.start;
  return std::max(
      {1.0, std::inner_product(x.begin(), x.end(), x.begin(), 0.0),
       std::inner_product(start.point.begin(), start.point.end(), start.point.begin(), 0.0),
       start.deviation * start.deviation * static_cast<double>(x.size()),
       model.objective->objective(origin) / curvature});
}

std::string activation_of(const Node& scenario) {
  return to_inline_yaml(scenario["clocks"]) + to_inline_yaml(scenario["neighbor_selection"]);
}

std::shared_ptr<Model> build_model(const Node& scenario, const Catalog& catalog,
                                   const Streams& streams, bool has_network, const Experiment* twin,
                                   Remarks& remarks) {
  const auto graph =
      twin != nullptr
          ? twin->model->graph
          : std::make_shared<const Graph>(
                scenario.has("topology")
                    ? build_graph(scenario["topology"], catalog.given_graph(), streams, remarks)
                    : Graph({1}, remarks));
  Network network = build_network(scenario, *graph, remarks);
  Task task = twin != nullptr
                  ? Task(*twin->model)
                  : build_task(scenario["problem"], catalog, *graph, streams, has_network, remarks);
  if (twin != nullptr) task.measures = twin->declared_measures;
  auto model = std::make_shared<Model>(std::move(task), graph, std::move(network));
  const bool is_activated_alike = twin != nullptr && twin->activation == activation_of(scenario);
  settle_fastest(*model, scenario, is_activated_alike ? twin->model->fastest : nullptr, remarks);
  model->options.start = read_start(scenario["problem"], catalog, *model);
  model->rules = rules_of(scenario);
  build_timeline(scenario, catalog, streams, *model, remarks);
  if (model->rules.keeps_ties_exact) keep_ties_exact(model->network, *graph);
  return model;
}

// Null if nothing is tuned.
const Node* key_that_tunes(const Experiment& experiment, const Node& scenario) {
  for (const Algorithm& algorithm : experiment.algorithms) {
    if (algorithm.search)
      return (scenario.has("tune") ? scenario : algorithm.settings).find("tune");
  }
  return nullptr;
}

void note_inner_solves(Experiment& experiment) {
  if (!experiment.model->has_black_box_costs || experiment.model->has_own_prox) return;
  const auto may_solve = [](const Algorithm& algorithm) {
    return algorithm.kind->solves_prox || !algorithm.kind->is_built_in;
  };
  if (std::ranges::none_of(experiment.algorithms, may_solve)) return;
  experiment.remarks.notes.push_back(fmt::format(
      "a prox of {} is found by many gradient steps, so its passes, and compute per row, cannot be "
      "compared with those of a built-in problem",
      experiment.model->problem_type));
}

std::string foundation_of(const Node& scenario, const Streams& streams) {
  return fmt::format("{} {} {} {}", streams.seed, streams.replication,
                     to_inline_yaml(scenario["problem"]),
                     scenario.has("topology") ? to_inline_yaml(scenario["topology"]) : "");
}

std::string network_of(const Node& scenario, const Streams& streams) {
  std::string text = activation_of(scenario);
  for (const char* key : {"behavior", "topology", "network", "compute"})
    text += scenario.has(key) ? to_inline_yaml(scenario[key]) : "-";
  if (scenario.has("topology") && is_random_topology(scenario["topology"]))
    text += fmt::format(" {} {}", streams.seed, streams.replication);
  return text;
}

const Model& with_settled_measures(Model& model, const Experiment& experiment,
                                   const Node& scenario) {
  model.measures = settle_measures(experiment.declared_measures, experiment, scenario["problem"]);
  return model;
}

// Reads the keys that name measures, into the experiment's `stop` and `recording`.
struct Judging {
  Judging(const Node& scenario, Experiment& experiment, Model& model, bool has_network)
      : choice(with_settled_measures(model, experiment, scenario),
               scenario["problem"]["reference"].boolean(), has_network) {
    const Node& stop = scenario["stop"];
    experiment.stop = read_stop_rule(stop, model, choice.targets(stop, experiment.remarks));
    if (model.estimates_scores && experiment.stop.has_target() && !experiment.stop.check_every) {
      experiment.remarks.notes.emplace_back(
          "checks of the target are left out where they would cost more than the training, so it "
          "may be found a little late; stop.check_every makes them all");
    }
    experiment.recording = read_recording(scenario["record"], model, experiment.remarks);
    wanted = choice.requested(scenario["record"]);
    tuned_by = choice.tuned_by(scenario);
  }

  MeasureChoice choice;
  Columns wanted;
  std::optional<Column> tuned_by;
};

}  // namespace

bool uses_network(const Node& scenario, const Catalog& catalog) {
  for (const Node& node : scenario["algorithms"].items) {
    if (entry_for(catalog.algorithms(), node).on_one_machine) continue;
    if (!scenario.has("topology"))
      node.fail(node.type() + " runs on a network, so the scenario needs a \"topology\"");
    return true;
  }
  return false;
}

void put_steps(Node& algorithm, const SearchSpace& space, const std::vector<double>& values) {
  const Origin origin{
      std::make_shared<const std::string>("tuning " + quote(algorithm["label"].text))};
  for (std::size_t i = 0; i < values.size(); ++i) {
    Node value = Node::of_number(values[i]);
    value.origin = origin;
    value.path = space.axes[i].key;
    assign(algorithm, value.path, value);
  }
}

Experiment with_steps(Experiment experiment, std::size_t algorithm,
                      const std::vector<double>& values) {
  experiment.remarks = {};
  Algorithm& own = experiment.algorithms[algorithm];
  if (own.search && searches_an_option(own)) {
    Node written = own.settings;
    put_steps(written, *own.search, values);
    own.model = with_options(experiment.model, written, *own.kind, experiment.remarks);
  }
  configure(own, values, nullptr, experiment.pilot, experiment.remarks);
  return experiment;
}

std::optional<double> untuned_value(const Experiment& experiment, std::size_t algorithm,
                                    const std::vector<double>& earlier) {
  const Experiment partly = with_steps(experiment, algorithm, earlier);
  const Algorithm& own = partly.algorithms[algorithm];
  const Node* value =
      own.search ? find_path(own.parameters, own.search->axes[earlier.size()].key) : nullptr;
  if (value == nullptr || !value->is_number() || value->number() <= 0) return std::nullopt;
  return value->number();
}

std::vector<double> values_for_draw(const Experiment& first, const Experiment& draw,
                                    std::size_t algorithm, const std::vector<double>& values) {
  const std::optional<SearchSpace>& space = first.algorithms[algorithm].search;
  if (!space || first.model == draw.model || !first.model->rules.tunes_multiples_of_auto)
    return values;
  std::vector<double> earlier;
  std::vector<double> own;
  for (const double value : values) {
    const std::optional<double> of_first = untuned_value(first, algorithm, earlier);
    const std::optional<double> of_draw = untuned_value(draw, algorithm, own);
    const Range& allowed = space->axes[own.size()].allowed;
    own.push_back(of_first && of_draw
                      ? std::clamp(value * (*of_draw / *of_first), allowed.low, allowed.high)
                      : value);
    earlier.push_back(value);
  }
  return own;
}

void check_redraws(const Node& scenario) {
  if (!scenario["resample"].boolean() || !scenario.has("topology") ||
      !is_random_topology(scenario["topology"]))
    return;
  for (std::uint64_t draw = 1; draw < scenario["replications"].count(); ++draw) {
    Remarks said_of_the_first;
    build_network(scenario,
                  build_graph(scenario["topology"], nullptr, {scenario["seed"].count(), draw},
                              said_of_the_first),
                  said_of_the_first);
  }
}

Experiment build_experiment(const Node& scenario, const Catalog& catalog, std::uint32_t draw,
                            const Known& known) {
  const Experiment* similar = known.similar;
  const Streams streams{scenario["seed"].count(), draw};
  Experiment experiment{streams.seed, scenario["resample"].boolean(),
                        foundation_of(scenario, streams), activation_of(scenario)};
  const bool has_network = uses_network(scenario, catalog);
  const bool is_twin =
      similar != nullptr && similar->foundation == experiment.foundation &&
      has_network == !std::ranges::all_of(similar->algorithms, &Algorithm::on_one_machine);
  const Experiment* twin = is_twin ? similar : nullptr;
  Remarks& remarks = experiment.remarks;
  const bool has_reference = scenario["problem"]["reference"].boolean();
  const Node* given = given_optimum(scenario["problem"], catalog);
  const std::shared_ptr<Model> model =
      build_model(scenario, catalog, streams, has_network, twin, remarks);
  experiment.model = model;
  experiment.declared_measures = model->measures;
  experiment.pilot = {similar != nullptr ? similar->pilot.log : std::make_shared<PilotLog>(),
                      network_of(scenario, streams), experiment.foundation};
  if (!has_network && !is_default_network(scenario)) {
    remarks.warnings.emplace_back(
        "every algorithm runs on one machine, so clocks, compute and network have no effect");
  }

  for (const std::string& name : catalog.displaced_names()) {
    remarks.notes.push_back(fmt::format(
        "your own {} takes the place of the built-in one; give yours another name to have both",
        name));
  }

  // Mistakes are reported before the solve, which may take long.
  for (const Node& node : scenario["algorithms"].items) {
    refuse_if_unsuited(node, catalog, *model);
    refuse_if_too_large(node, catalog, *model);
    note_unusual_victim(node, entry_for(catalog.algorithms(), node), *model, remarks);
  }
  check_epochs(scenario, *model, remarks);
  std::optional<Judging> judging;
  if (!needs_readings(model->measures)) judging.emplace(scenario, experiment, *model, has_network);
  std::shared_ptr<const Objective> judged;
  if (has_reference) {
    experiment.optima =
        twin != nullptr ? twin->optima : find_optima(*model, given, known.optimum, remarks);
    // Honest agents do not know who will lie or leave, so `auto` goes by all.
    model->set_minimizer(experiment.optima->of_all().x);
    std::tie(judged, experiment.optimum) =
        last_reference(scenario, *model, given, *experiment.optima, remarks);
  }
  for (const Node& node : scenario["algorithms"].items) {
    const std::size_t index = experiment.algorithms.size();
    const bool is_saved = known.steps != nullptr && index < known.steps->size();
    experiment.algorithms.push_back(build_algorithm(
        node, scenario, catalog, is_saved ? (*known.steps)[index] : SavedSteps(), experiment));
  }
  auto& [choice, wanted, tuned_by] =
      judging ? *judging : judging.emplace(scenario, experiment, *model, has_network);
  if (experiment.optimum && model->rules.doubts_reference)
    doubt_reference(*experiment.optimum, *judged, given, experiment.stop.goal, remarks);
  if (const Node* tune = key_that_tunes(experiment, scenario)) {
    wanted.push_back(choice.for_tuning(*tune, tuned_by, experiment.stop.goal.targets,
                                       experiment.optimum, remarks));
    experiment.decisive = wanted.back();
    for (Algorithm& algorithm : experiment.algorithms) {
      if (algorithm.search && experiment.stop.goal.must_last)
        algorithm.search->by = wanted.back().name;
    }
  }
  for (const Target& target : experiment.stop.goal.targets) {
    for (const Bound& bound : target.bounds) wanted.push_back(bound.measure);
  }
  experiment.recording.measures = measures_to_record(*model, wanted);
  note_inner_solves(experiment);
  experiment.squared_scale = squared_scale(experiment, has_network);
  return experiment;
}

}  // namespace gossipsim
