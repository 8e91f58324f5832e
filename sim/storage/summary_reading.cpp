#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "sim/storage/column_json.hpp"
#include "sim/storage/node_json.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/tuning_json.hpp"

namespace gossipsim {
namespace {

using Texts = std::vector<std::string>;

void require_of_summary(bool holds, const char* what) {
  if (!holds) throw InputError(what);
}

GraphFacts graph_from_json(const Json& json) {
  GraphFacts graph{json.at("agents"), json.at("edges"), json.at("min_degree"),
                   json.at("max_degree")};
  if (const Json gossip = json.value("gossip_connectivity", Json()); !gossip.is_null())
    graph.gossip_connectivity = gossip.get<double>();
  graph.directed = json.value("directed", false);
  graph.changing = json.value("changing", false);
  if (json.at("diameter").is_null()) return graph;
  graph.diameter = {json.at("diameter"), json.at("diameter_is_exact")};
  graph.connectivity = json.at("algebraic_connectivity").get<double>();
  graph.connectivity_is_exact = json.at("connectivity_is_exact");
  return graph;
}

Drawing drawing_from_json(const Json& json) {
  Drawing drawing{.ids = json.at("ids").get<Texts>(),
                  .labels = json.at("labels").get<Texts>(),
                  .agent_rates = json.value("agent_rates", std::vector<double>()),
                  .link_rates = json.value("link_rates", std::vector<double>())};
  json.at("positions").get_to(drawing.positions);
  json.at("edges").get_to(drawing.edges);
  if (json.contains("arrows")) json["arrows"].get_to(drawing.arrows);
  if (json.contains("presence")) json["presence"].get_to(drawing.presence);
  return drawing;
}

ActivationFacts activation_from_json(const Json& json) {
  ActivationFacts found{json.at("bound"), json.at("gap")};
  if (json.contains("drawing")) found.drawing = drawing_from_json(json["drawing"]);
  return found;
}

Optimum optimum_from_json(const Json& json) {
  Optimum optimum{{},
                  number_or(json.at("objective")),
                  number_or(json.at("gap_bound")),
                  number_or(json.at("distance_bound")),
                  json.at("unique"),
                  json.at("certificate")};
  optimum.is_refuted = json.value("refuted", false);
  for (const Json& entry : json.at("x")) optimum.x.push_back(number_or(entry));
  return optimum;
}

AlgorithmFacts algorithm_from_json(const Json& json, const RunId& id, const Columns& columns) {
  AlgorithmFacts algorithm{json.at("label"), json.at("type"), json.at("networked"),
                           node_from_json(json.at("parameters"))};
  if (json.contains("steps")) json["steps"].get_to(algorithm.steps);
  algorithm.rounds_wait_for_ticks = json.value("rounds_wait_for_ticks", false);
  algorithm.prox_is_one_step = json.value("prox_is_one_step", false);
  if (json.contains("expected_rate"))
    algorithm.expected_rate =
        json["expected_rate"] == "inf" ? kInfinity : number_or(json["expected_rate"]);
  if (json.contains("tuning")) algorithm.tuning = tuning_from_json(json["tuning"], id, columns);
  return algorithm;
}

const Column& added_column(const std::string& name, const Columns& columns) {
  const Column& column = column_named(name, columns);
  require_of_summary(column.is_added(), "a measure has the name of another column");
  return column;
}

PointFacts point_from_json(const Json& json, std::uint32_t index, const Texts& swept,
                           const Columns& columns, int behavior) {
  const Json& problem = json.at("problem");
  PointFacts point{.replications = json.at("replications"),
                   .stop = node_from_json(json.at("stop")),
                   .record = node_from_json(json.at("record")),
                   .graph = graph_from_json(json.at("graph")),
                   .problem = problem.at("type"),
                   .penalty = problem.value("penalty", ""),
                   .dimension = problem.at("dimension"),
                   .rules = {behavior},
                   .squared_scale = number_or(json.value("squared_scale", Json(1))),
                   .targets = targets_from_json(json, columns),
                   .topology = json.value("topology", ""),
                   .conditions = json.value("conditions", Texts())};
  for (const Json& name : json.at("measures"))
    point.measures.push_back(added_column(name, columns));
  for (const std::string& key : swept)
    point.values.push_back(node_from_json(json.at("values").at(key)));
  for (const Node& limit : point.stop.items)
    require_of_summary(limit.is_number() || limit.key == "target", "a limit is no number");
  if (point.stop.has("event_cap")) point.event_cap = json["stop"]["event_cap"].get<std::uint64_t>();
  point.stop.erase("event_cap");
  if (problem.contains("rows"))
    point.data = {problem.at("rows"), problem.at("features"), problem.at("nonzeros")};
  for (const Json& algorithm : json.at("algorithms")) {
    const RunId id{index, static_cast<std::uint32_t>(point.algorithms.size())};
    point.algorithms.push_back(algorithm_from_json(algorithm, id, columns));
  }
  if (!json.at("optimum").is_null()) point.optimum = optimum_from_json(json["optimum"]);
  if (json.contains("timeline")) {
    const Json& timeline = json["timeline"];
    point.timeline = {timeline.at("attackers"), timeline.at("turns"), timeline.at("changes_costs")};
  }
  if (json.contains("activation")) point.activation = activation_from_json(json["activation"]);
  require_of_summary(point.replications > 0 && !point.algorithms.empty(), "a point has no runs");
  return point;
}

Plot plot_from_json(const Json& json) {
  const auto kind = std::ranges::find(Plot::kKindNames, json.at("kind").get<std::string>()) -
                    Plot::kKindNames.begin();
  require_of_summary(kind < std::ssize(Plot::kKindNames), "a plot is of no known kind");
  return {static_cast<Plot::Kind>(kind), json.at("x"), json.at("y"), json.value("value", ""),
          json.at("name")};
}

Statistics statistics_from_json(const Json& json, const PointFacts& point) {
  Statistics statistics{.reached = json.at("runs").at("reached"),
                        .censored = json.at("censored"),
                        .unconfirmed = json.value("unconfirmed", std::uint64_t{0}),
                        .unsolved_steps = json.value("unsolved_steps", std::uint64_t{0}),
                        .are_identical = json.value("identical", false),
                        .warnings = json.value("warnings", Texts())};
  for (const auto& entry : json.at("stopped_by").items()) {
    const std::optional<Ending> ending = ending_named(entry.key());
    if (!ending) throw InputError("a run has no known ending");
    statistics.endings[*ending] = entry.value();
  }
  for (const auto& entry : json.at("median").items()) {
    const Json& interval = json.at("interval").at(entry.key());
    // Null stands for infinity, and in an interval also for none.
    const Column* measure = find_column(point.measures, entry.key());
    const double worst = measure != nullptr && point.rules.ranks_by_direction
                             ? worst_value(measure->better)
                             : kInfinity;
    const double end = statistics.runs() < kLeastRunsForInterval ? std::nan("") : worst;
    statistics.outcomes.push_back({entry.key(),
                                   {number_or(entry.value(), worst), number_or(interval.at(0), end),
                                    number_or(interval.at(1), end)}});
  }
  return statistics;
}

}  // namespace

Plan plan_from_json(const Json& json) {
  Plan plan{.version = json.at("version"),
            .name = json.at("name"),
            .seed = json.at("seed"),
            .resample = json.at("resample"),
            .swept = json.at("swept").get<Texts>(),
            .settings_digest = json.at("scenario_digest"),
            .remarks = {json.at("notes").get<Texts>(), json.at("warnings").get<Texts>()}};
  const Columns columns = columns_from_json(json);
  for (const Json& name : json.at("measures")) plan.measures.push_back(added_column(name, columns));
  for (const Json& input : json.at("inputs"))
    plan.inputs.push_back({input.at("file"), input.at("digest")});
  for (const Json& plot : json.at("plots")) plan.plots.push_back(plot_from_json(plot));
  for (const Json& point : json.at("points"))
    plan.points.push_back(
        point_from_json(point, plan.points.size(), plan.swept, columns, json.value("behavior", 1)));
  require_of_summary(!plan.points.empty(), "there are no points");
  if (!json.at("drawing").is_null()) plan.drawing = drawing_from_json(json["drawing"]);
  if (const auto held = json.find("holdings"); held != json.end()) {
    plan.holdings = {held->at("rows"), held->at("ids").get<Texts>(),
                     held->at("classes").get<Texts>(), held->at("rows_by_class")};
  }
  return plan;
}

Summary summary_from_json(const Json& json) {
  Summary summary{.plan = plan_from_json(json), .complete = json.at("complete")};
  for (const Json& point : json.at("points")) {
    const PointFacts& facts = summary.plan.points[summary.statistics.size()];
    std::vector<Statistics>& own = summary.statistics.emplace_back();
    for (const Json& algorithm : point.at("algorithms"))
      own.push_back(statistics_from_json(algorithm, facts));
  }
  return summary;
}

}  // namespace gossipsim
