#pragma once
// All that is known of a study before its runs. With those it is enough to write the results, so
// `merge` needs neither the scenario's files nor its algorithms.

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/diameter.hpp"
#include "core/problems/objective.hpp"
#include "core/support/remarks.hpp"
#include "sim/algorithms/rules.hpp"
#include "sim/measures/target.hpp"
#include "sim/results/run_order.hpp"
#include "sim/results/run_result.hpp"
#include "sim/results/tuning.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

struct GraphFacts {
  std::size_t agents = 0;
  std::size_t edges = 0;
  std::uint32_t min_degree = 0;
  std::uint32_t max_degree = 0;
  /// These two are left out where they would take longer than the runs.
  std::optional<Diameter> diameter;
  std::optional<double> connectivity;
  bool connectivity_is_exact = false;
  /// λ₂ with the links' activation rates as weights. Clocks without a rate give none.
  std::optional<double> gossip_connectivity;
  bool directed = false;  ///< If so, each direction is an edge, and degrees count those that leave.
  bool changing = false;  ///< If so, these are the facts of its union.

  static constexpr std::array kStatistics{"agents",
                                          "edges",
                                          "min_degree",
                                          "mean_degree",
                                          "max_degree",
                                          "diameter",
                                          "algebraic_connectivity"};
  static constexpr const char* kGossipConnectivity = "gossip_connectivity";
  /// In the order of kStatistics.
  std::array<std::optional<double>, kStatistics.size()> statistics() const;
  double mean_degree() const {
    return (directed ? 1 : 2) * static_cast<double>(edges) / static_cast<double>(agents);
  }
};

/// A network, for a picture.
struct Drawing {
  std::vector<std::string> ids;
  std::vector<std::string> labels;
  std::vector<std::array<double, 2>> positions;
  std::vector<std::array<AgentIndex, 2>> edges;
  /// How often each wakes or is used; only in a picture of the activation.
  std::vector<double> agent_rates;
  std::vector<double> link_rates;
  std::vector<std::array<AgentIndex, 2>> arrows;  ///< From and to, in a directed graph.
  std::vector<double> presence;  ///< For each edge of a changing graph, its share of the time.
};

/// What `fastest` found.
struct ActivationFacts {
  struct Row {
    std::string agent;
    std::string neighbor;
    double rate;
    double probability;
  };

  double bound;  ///< No activation within the constraints has a greater gossip_connectivity.
  double gap;    ///< The share of that which this one lacks.
  std::vector<Row> rows;
  std::optional<Drawing> drawing;
};

struct DataFacts {
  std::size_t rows;
  std::size_t features;
  std::size_t nonzeros;
};

/// Who holds which rows.
struct Holdings {
  std::vector<std::size_t> rows;  ///< Of each agent.
  std::vector<std::string> ids;
  /// These two are empty where the labels are no classes.
  std::vector<std::string> classes;
  std::vector<std::vector<std::size_t>> rows_by_class;  ///< For each class, of each agent.
};

struct TimelineFacts {
  std::vector<std::string> attackers;
  std::vector<double> turns;  ///< The times at which agents leave, join or begin to lie.
  bool changes_costs = false;
};

struct ExpectedError {
  double time;
  double error;
};

struct AlgorithmFacts {
  std::string label;
  std::string type;
  bool networked = true;
  Node parameters;                      ///< With a number in place of each `auto`.
  std::vector<ExpectedError> expected;  ///< With `record.expected`, where theory gives it.
  std::optional<double> expected_rate;
  std::map<std::string, std::string> steps;  ///< For each: auto, given or tuned.
  std::optional<Tuning> tuning;
  bool turns_to_one_neighbor = false;  ///< Not saved.
  /// What may make a comparison unfair.
  bool rounds_wait_for_ticks = false;
  bool prox_is_one_step = false;  ///< Though it takes an inner solve.
};

struct PointFacts {
  std::vector<Node> values;  ///< A number or a short text for each swept key.
  std::uint32_t replications = 1;
  Node stop;  ///< These two as the scenario has them, with their defaults.
  Node record;
  std::optional<std::uint64_t> event_cap;
  GraphFacts graph;
  std::string problem;
  std::string penalty;  ///< The type of a user's; else empty.
  std::size_t dimension = 0;
  std::optional<DataFacts> data;
  Columns measures;  ///< The added ones that are recorded.
  std::vector<AlgorithmFacts> algorithms;
  std::optional<Optimum> optimum;
  std::optional<ActivationFacts> activation;
  Rules rules;
  double squared_scale = 1;  ///< As in Experiment.
  std::vector<Target> targets;
  std::string topology;                 ///< Its type; empty without one.
  std::vector<std::string> conditions;  ///< The clocks and the network, in a few words each.
  TimelineFacts timeline;

  /// Those that its runs have, with their places in a sample.
  Columns columns() const { return columns_with(measures, optimum.has_value()); }
  bool has(Column::Needs needs) const;  ///< An added measure with those.
  bool has_target() const { return !targets.empty(); }
  std::string_view status_of(Ending ending) const {
    return gossipsim::status_of(ending, has_target() && rules.only_targets_are_reached);
  }
  /// The recorded measure that says best how good a run's end is.
  std::string final_measure() const;
  /// What a verdict goes by: the cost of reaching the target, or the final measure without one, or
  /// if the costs change.
  std::string main_outcome() const;
  bool has_rate() const { return optimum && optimum->unique && !timeline.changes_costs; }
  bool samples_by_updates() const { return record["by"].text == "updates"; }
  bool keeps_states() const { return record["states"].text != "false"; }
  bool keeps_trajectories() const { return record["states"].text == "all"; }
};

struct Plot {
  enum class Kind { kCurves, kOutcome, kHeatMap, kTuning, kActivation, kStates };
  static constexpr std::array<std::string_view, 6> kKindNames{"curves", "outcome",    "heatmap",
                                                              "tuning", "activation", "states"};

  Kind kind;
  std::string x;
  std::string y;
  std::string value;  ///< Of a heat map.
  std::string name;   ///< Of its files.
};

struct InputFile {
  std::string name;
  std::string digest;
};

struct Plan {
  std::string version;
  std::string name;
  std::uint64_t seed = 0;
  bool resample = false;
  std::vector<std::string> swept;
  std::string settings_digest;  ///< See SettingsDigest.
  std::vector<InputFile> inputs;
  Columns measures;  ///< The added ones of all points.
  std::vector<Plot> plots;
  Remarks remarks;
  std::vector<PointFacts> points;
  std::optional<Drawing> drawing;    ///< Of the first point.
  std::optional<Holdings> holdings;  ///< Likewise.
  std::string scenario;              ///< As YAML that gives the same study from any folder.

  const Rules& rules() const { return points[0].rules; }
  bool is_tuned() const;
  bool has_activation() const;
  RunOrder order() const;
};

}  // namespace gossipsim
