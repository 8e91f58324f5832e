#include "sim/study/summary.hpp"

#include <nlohmann/json.hpp>

#include "sim/study/description.hpp"

namespace gossipsim {
namespace {

constexpr int kFormat = 1;

Json describe_outcome(const Outcome& outcome, bool has_reference) {
  std::map<std::string_view, std::size_t> statuses;
  Json endings = Json::object();
  for (const auto& [ending, count] : outcome.endings()) {
    statuses[status_of(ending)] += count;
    endings[std::string(name_of(ending))] = count;
  }
  const Outcome::Medians median = outcome.medians();
  return {{"runs",
           {{"reached", statuses["reached"]},
            {"limit", statuses["limit"]},
            {"diverged", statuses["diverged"]}}},
          {"stopped_by", endings},
          {"median",
           {{"time", median.time},
            {"updates", median.updates},
            {"messages", median.messages},
            {"error", has_reference ? Json(median.error) : Json()},
            {"consensus", median.consensus},
            {"gap", has_reference ? Json(median.gap) : Json()}}}};
}

Json describe_point(const Experiment& experiment, const std::vector<Outcome>& outcomes) {
  Json algorithms = Json::array();
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    algorithms.push_back(describe_algorithm(experiment.algorithms[i]));
    algorithms.back().update(describe_outcome(outcomes[i], experiment.optimum.has_value()));
  }
  return {{"point", 0},
          {"graph", describe_graph(*experiment.model->graph)},
          {"problem", describe_problem(experiment)},
          {"algorithms", algorithms},
          {"optimum", experiment.optimum ? describe_optimum(*experiment.optimum) : Json()}};
}

}  // namespace

std::string summarize(const Study& study, const std::vector<Outcome>& outcomes) {
  const Experiment& experiment = study.experiment;
  Json summary{{"format", kFormat}, {"program", "gossipsim"}, {"version", GOSSIPSIM_VERSION}};
  for (const char* key : {"name", "seed", "replications", "stop", "record"}) {
    summary[key] = node_to_json(study.scenario[key]);
  }
  if (experiment.stop.budget.steps != kUnlimited)
    summary["stop"]["event_cap"] = experiment.stop.budget.steps;
  summary["plots"] = Json::array();
  for (const Plot& plot : study.plots) {
    summary["plots"].push_back({{"x", plot.x}, {"y", plot.y}, {"name", plot.name()}});
  }
  summary["notes"] = experiment.remarks.notes;
  summary["warnings"] = experiment.remarks.warnings;
  summary["points"] = Json::array({describe_point(experiment, outcomes)});
  summary["drawing"] = describe_drawing(*experiment.model->graph);
  return json_text(summary);
}

}  // namespace gossipsim
