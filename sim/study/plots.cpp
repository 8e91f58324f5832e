#include "sim/study/plots.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/tokens.hpp"
#include "sim/settings/suggestion.hpp"

namespace gossipsim {
namespace {

std::string read_axis(const Node& axis, const std::vector<std::string>& columns) {
  if (std::ranges::count(columns, axis.text) == 0) {
    axis.fail(fmt::format("{} cannot go on this axis; {}", quote(axis.text),
                          suggest(axis.text, columns)));
  }
  return axis.text;
}

std::vector<Plot> usual_plots(const Experiment& experiment) {
  const std::vector<Measure>& measures = experiment.model->measures;
  if (!experiment.optimum) return {{"time", measures.empty() ? "consensus" : measures[0].name}};
  const std::string accuracy = experiment.optimum->unique ? "error" : "gap";
  std::vector<Plot> plots{{"time", accuracy}, {"updates", accuracy}};
  if (experiment.model->graph->edges() > 0 &&
      !std::ranges::all_of(experiment.algorithms, &Algorithm::on_one_machine)) {
    plots.push_back({"messages", accuracy});
  }
  if (!measures.empty() && measures[0].name != "objective")
    plots.push_back({"time", measures[0].name});
  return plots;
}

}  // namespace

std::vector<Plot> choose_plots(const Node& scenario, const Experiment& experiment) {
  if (!scenario.has("plots")) return usual_plots(experiment);
  const std::vector<std::string> costs{"time", "updates", "messages", "seconds"};
  std::vector<std::string> columns{"error", "consensus", "gap"};
  columns.insert(columns.end(), costs.begin(), costs.end());
  for (const Measure& measure : experiment.model->measures) columns.push_back(measure.name);
  std::vector<Plot> plots;
  for (const Node& node : scenario["plots"].items) {
    const Plot& plot =
        plots.emplace_back(Plot{read_axis(node["x"], costs), read_axis(node["y"], columns)});
    if (!experiment.optimum && (plot.y == "error" || plot.y == "gap")) {
      node["y"].fail(plot.y + " needs the optimum, but problem.reference is false");
    }
  }
  return plots;
}

}  // namespace gossipsim
