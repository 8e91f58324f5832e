#include <cmath>
#include <cstddef>
#include <string>

#include "sim/storage/column_json.hpp"
#include "sim/storage/drawing_json.hpp"
#include "sim/storage/node_json.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/tuning_json.hpp"
#include "sim/study/run_warnings.hpp"
#include "sim/study/warnings.hpp"

namespace gossipsim {
namespace {

Json graph_to_json(const GraphFacts& graph) {
  Json json{{"agents", graph.agents},           {"edges", graph.edges},
            {"min_degree", graph.min_degree},   {"mean_degree", graph.mean_degree()},
            {"max_degree", graph.max_degree},   {"diameter", nullptr},
            {"algebraic_connectivity", nullptr}};
  json["gossip_connectivity"] =
      graph.gossip_connectivity ? Json(*graph.gossip_connectivity) : Json();
  json.update({{"directed", graph.directed}, {"changing", graph.changing}});
  if (!graph.diameter || !graph.connectivity) return json;
  json.update({{"diameter", graph.diameter->hops},
               {"algebraic_connectivity", *graph.connectivity},
               {"diameter_is_exact", graph.diameter->exact},
               {"connectivity_is_exact", graph.connectivity_is_exact}});
  return json;
}

Json optimum_to_json(const Optimum& optimum) {
  Json json{{"objective", optimum.objective},           {"gap_bound", optimum.gap_bound},
            {"distance_bound", optimum.distance_bound}, {"unique", optimum.unique},
            {"certificate", optimum.certificate},       {"x", optimum.x}};
  if (optimum.is_refuted) json["refuted"] = true;
  return json;
}

Json plot_to_json(const Plot& plot) {
  Json json{{"kind", Plot::kKindNames.at(static_cast<std::size_t>(plot.kind))},
            {"x", plot.x},
            {"y", plot.y},
            {"name", plot.name}};
  if (!plot.value.empty()) json["value"] = plot.value;
  return json;
}

Json algorithm_to_json(const AlgorithmFacts& algorithm) {
  Json json{{"label", algorithm.label},
            {"type", algorithm.type},
            {"networked", algorithm.networked},
            {"parameters", node_to_json(algorithm.parameters)},
            {"steps", algorithm.steps}};
  if (algorithm.rounds_wait_for_ticks) json["rounds_wait_for_ticks"] = true;
  if (algorithm.prox_is_one_step) json["prox_is_one_step"] = true;
  // JSON has no infinity, and here null would mean that it is not known.
  if (const auto& rate = algorithm.expected_rate)
    json["expected_rate"] = std::isfinite(*rate) ? Json(*rate) : Json("inf");
  if (algorithm.tuning) json["tuning"] = tuning_to_json(*algorithm.tuning);
  return json;
}

Json statistics_to_json(const Statistics& statistics) {
  Json json{{"runs", Json::object()},
            {"censored", statistics.censored},
            {"stopped_by", Json::object()},
            {"median", Json::object()},
            {"interval", Json::object()}};
  json["runs"] = {{"reached", statistics.reached},
                  {"limit", statistics.runs() - statistics.reached - statistics.diverged()},
                  {"diverged", statistics.diverged()}};
  for (const auto& [ending, count] : statistics.endings)
    json["stopped_by"][std::string(name_of(ending))] = count;
  for (const auto& [name, estimate] : statistics.outcomes) {
    json["median"][name] = estimate.median;
    json["interval"][name] = {estimate.low, estimate.high};
  }
  if (statistics.are_identical) json["identical"] = true;
  if (statistics.unconfirmed > 0) json["unconfirmed"] = statistics.unconfirmed;
  if (statistics.unsolved_steps > 0) json["unsolved_steps"] = statistics.unsolved_steps;
  if (!statistics.warnings.empty()) json["warnings"] = statistics.warnings;
  return json;
}

}  // namespace

Json point_to_json(const Plan& plan, std::size_t index) {
  const PointFacts& point = plan.points[index];
  Json json{{"point", index},
            {"values", Json::object()},
            {"replications", point.replications},
            {"stop", node_to_json(point.stop)},
            {"record", node_to_json(point.record)},
            {"graph", graph_to_json(point.graph)},
            {"problem", {{"type", point.problem}, {"dimension", point.dimension}}},
            {"measures", column_names(point.measures)},
            {"algorithms", Json::array()},
            {"optimum", point.optimum ? optimum_to_json(*point.optimum) : Json()},
            {"squared_scale", point.squared_scale},
            {"topology", point.topology},
            {"conditions", point.conditions},
            {"targets", targets_to_json(point.targets)},
            {"final_measure", point.final_measure()},
            {"main_outcome", point.main_outcome()}};
  for (std::size_t i = 0; i < plan.swept.size(); ++i)
    json["values"][plan.swept[i]] = node_to_json(point.values[i]);
  if (const auto& found = point.activation) {
    json["activation"] = {{"bound", found->bound}, {"gap", found->gap}};
    if (found->drawing) json["activation"]["drawing"] = drawing_to_json(*found->drawing);
  }
  if (const auto& [attackers, turns, changes_costs] = point.timeline;
      !attackers.empty() || !turns.empty() || changes_costs)
    json["timeline"] = {
        {"attackers", attackers}, {"turns", turns}, {"changes_costs", changes_costs}};
  if (point.event_cap) json["stop"]["event_cap"] = *point.event_cap;
  if (!point.penalty.empty()) json["problem"]["penalty"] = point.penalty;
  if (const auto& data = point.data) {
    json["problem"].update(
        {{"rows", data->rows}, {"features", data->features}, {"nonzeros", data->nonzeros}});
  }
  for (const AlgorithmFacts& algorithm : point.algorithms) {
    json["algorithms"].push_back(algorithm_to_json(algorithm));
  }
  return json;
}

Json plan_to_json(const Plan& plan) {
  const Json first = point_to_json(plan, 0);
  Json json{{"format", kResultsFormat},
            {"program", "gossipsim"},
            {"version", plan.version},
            {"name", plan.name},
            {"seed", plan.seed},
            {"replications", first["replications"]},
            {"resample", plan.resample},
            {"stop", first["stop"]},
            {"record", first["record"]},
            {"behavior", plan.rules().behavior},
            {"swept", plan.swept},
            {"scenario_digest", plan.settings_digest},
            {"inputs", Json::array()},
            {"measures", column_names(plan.measures)},
            {"columns", columns_to_json(columns_with(plan.measures))},
            {"plots", Json::array()},
            {"notes", plan.remarks.notes},
            {"warnings", plan.remarks.warnings},
            {"points", Json::array()},
            {"drawing", plan.drawing ? drawing_to_json(*plan.drawing) : Json()}};
  if (const auto& held = plan.holdings) {
    json["holdings"] = {{"ids", held->ids},
                        {"rows", held->rows},
                        {"classes", held->classes},
                        {"rows_by_class", held->rows_by_class}};
  }
  for (const InputFile& input : plan.inputs)
    json["inputs"].push_back({{"file", input.name}, {"digest", input.digest}});
  for (const Plot& plot : plan.plots) json["plots"].push_back(plot_to_json(plot));
  for (std::size_t i = 0; i < plan.points.size(); ++i)
    json["points"].push_back(point_to_json(plan, i));
  return json;
}

Json check_to_json(const Plan& plan) {
  const Json point = point_to_json(plan, 0);
  Json json{{"name", plan.name}};
  json.update(point["graph"]);
  json.update(point["problem"]);
  json["problem"] = point["problem"]["type"];
  json.erase("type");
  if (plan.holdings) json["rows_per_agent"] = plan.holdings->rows;
  if (point.contains("activation")) json["activation"] = point["activation"];
  json["optimum"] = nullptr;
  json["objective"] = nullptr;
  if (!point["optimum"].is_null()) {
    json.update(point["optimum"]);
    json["optimum"] = point["optimum"]["x"];
    json.erase("x");
  }
  json.update({{"algorithms", point["algorithms"]},
               {"stop", point["stop"]},
               {"points", plan.points.size()},
               {"runs", plan.order().runs()},
               {"swept", plan.swept},
               {"notes", plan.remarks.notes},
               {"warnings", plan.remarks.warnings}});
  return json;
}

Json summary_to_json(const Summary& summary) {
  Json json = plan_to_json(summary.plan);
  for (std::size_t point = 0; point < summary.statistics.size(); ++point) {
    for (std::size_t i = 0; i < summary.statistics[point].size(); ++i)
      json["points"][point]["algorithms"][i].update(
          statistics_to_json(summary.statistics[point][i]));
    if (has_warned(summary.statistics[point], kWrongReference))
      json["points"][point]["reference_is_wrong"] = true;
    if (has_warned(summary.statistics[point], kMetAtStart))
      json["points"][point]["target_is_met_at_start"] = true;
  }
  for (const std::string& warning : warnings_of(summary)) json["warnings"].push_back(warning);
  json["complete"] = summary.complete;
  return json;
}

}  // namespace gossipsim
