#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <vector>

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
  for (const Json& entry : json.at("x")) optimum.x.push_back(number_or(entry));
  return optimum;
}

AlgorithmFacts algorithm_from_json(const Json& json, const RunId& id) {
  AlgorithmFacts algorithm{json.at("label"), json.at("type"), json.at("networked"),
                           node_from_json(json.at("parameters"))};
  if (json.contains("steps")) json["steps"].get_to(algorithm.steps);
  if (json.contains("expected_rate"))
    algorithm.expected_rate =
        json["expected_rate"] == "inf" ? kInfinity : number_or(json["expected_rate"]);
  if (json.contains("tuning")) algorithm.tuning = tuning_from_json(json["tuning"], id);
  return algorithm;
}

PointFacts point_from_json(const Json& json, std::uint32_t index, const Texts& swept) {
  const Json& problem = json.at("problem");
  PointFacts point{.replications = json.at("replications"),
                   .stop = node_from_json(json.at("stop")),
                   .record = node_from_json(json.at("record")),
                   .graph = graph_from_json(json.at("graph")),
                   .problem = problem.at("type"),
                   .dimension = problem.at("dimension"),
                   .measures = json.at("measures").get<Texts>()};
  for (const std::string& key : swept)
    point.values.push_back(node_from_json(json.at("values").at(key)));
  require_of_summary(std::ranges::all_of(point.stop.items, &Node::is_number),
                     "a limit is no number");
  if (point.stop.has("event_cap")) point.event_cap = json["stop"]["event_cap"].get<std::uint64_t>();
  point.stop.erase("event_cap");
  if (problem.contains("rows"))
    point.data = {problem.at("rows"), problem.at("features"), problem.at("nonzeros")};
  for (const Json& algorithm : json.at("algorithms")) {
    const RunId id{index, static_cast<std::uint32_t>(point.algorithms.size())};
    point.algorithms.push_back(algorithm_from_json(algorithm, id));
  }
  if (!json.at("optimum").is_null()) point.optimum = optimum_from_json(json["optimum"]);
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

Statistics statistics_from_json(const Json& json) {
  Statistics statistics{.censored = json.at("censored"),
                        .unconfirmed = json.value("unconfirmed", std::uint64_t{0}),
                        .unsolved_steps = json.value("unsolved_steps", std::uint64_t{0}),
                        .warnings = json.value("warnings", std::set<std::string>())};
  for (const auto& entry : json.at("stopped_by").items()) {
    const std::optional<Ending> ending = ending_named(entry.key());
    if (!ending) throw InputError("a run has no known ending");
    statistics.endings[*ending] = entry.value();
  }
  for (const auto& entry : json.at("median").items()) {
    const Json& interval = json.at("interval").at(entry.key());
    statistics.outcomes.push_back(
        {entry.key(),
         {number_or(entry.value()), number_or(interval.at(0), std::nan("")),
          number_or(interval.at(1), std::nan(""))}});
  }
  return statistics;
}

}  // namespace

Plan plan_from_json(const Json& json) {
  Plan plan{.version = json.at("version"),
            .name = json.at("name"),
            .seed = json.at("seed"),
            .resample = json.at("resample"),
            .behavior = json.value("behavior", Behavior::kRelease1),
            .swept = json.at("swept").get<Texts>(),
            .settings_digest = json.at("scenario_digest"),
            .measures = json.at("measures").get<Texts>(),
            .remarks = {json.at("notes").get<Texts>(), json.at("warnings").get<Texts>()}};
  for (const Json& input : json.at("inputs"))
    plan.inputs.push_back({input.at("file"), input.at("digest")});
  for (const Json& plot : json.at("plots")) plan.plots.push_back(plot_from_json(plot));
  for (const Json& point : json.at("points"))
    plan.points.push_back(point_from_json(point, plan.points.size(), plan.swept));
  require_of_summary(!plan.points.empty(), "there are no points");
  if (!json.at("drawing").is_null()) plan.drawing = drawing_from_json(json["drawing"]);
  return plan;
}

Summary summary_from_json(const Json& json) {
  Summary summary{.plan = plan_from_json(json), .complete = json.at("complete")};
  for (const Json& point : json.at("points")) {
    std::vector<Statistics>& own = summary.statistics.emplace_back();
    for (const Json& algorithm : point.at("algorithms"))
      own.push_back(statistics_from_json(algorithm));
  }
  return summary;
}

}  // namespace gossipsim
