#include "sim/study/plots.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/results/outcomes.hpp"
#include "sim/scenario/run_rules.hpp"
#include "sim/settings/suggestion.hpp"

namespace gossipsim {
namespace {

using enum Plot::Kind;
using Names = std::vector<std::string>;

Names joined(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool among(const Names& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

Plot make_plot(Plot::Kind kind, const std::string& x, const std::string& y,
               const std::string& value = "") {
  std::string name = value.empty() ? y + "-vs-" + x : fmt::format("{}-vs-{}-and-{}", value, x, y);
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '.'; }, '_');
  return {kind, x, y, value, name};
}

class PlotChooser {
 public:
  explicit PlotChooser(const Plan& plan)
      : points_(plan.points),
        swept_(plan.swept),
        added_(plan.measures),
        measures_(column_names(plan.measures)) {}

  std::vector<Plot> usual() const {
    std::vector<Plot> plots = of_every_study();
    const auto add = [&plots](Plot plot) {
      if (std::ranges::count(plots, plot.name, &Plot::name) == 0) plots.push_back(std::move(plot));
    };
    for (const std::string& measure : asked_measures()) {
      add(make_plot(kCurves, "time", measure));
      if (has_target() || measure != points_[0].final_measure()) continue;
      for (const std::string& key : swept_) add(make_plot(kOutcome, key, measure));
    }
    if (has_trajectories()) add(make_plot(kStates, "time", "states"));
    return plots;
  }

  Plot checked(const Node& plot) const {
    if (plot["y"].text == "states" && !among(measures_, "states")) return of_states(plot);
    Names costs;
    Names measures;
    for (const Column& column : columns_with(added_))
      (column.is_cost() ? costs : measures).push_back(column.name);
    costs.emplace_back("seconds");
    const Names outcomes = joined(outcome_names(added_), {"reached", "censored", "diverged"});
    Names of_graphs(GraphFacts::kStatistics.begin(), GraphFacts::kStatistics.end());
    of_graphs.emplace_back(GraphFacts::kGossipConnectivity);
    const std::string x = axis(plot["x"], joined(joined(costs, swept_), of_graphs));
    if (among(swept_, x) && among(swept_, plot["y"].text) && x != plot["y"].text) {
      return make_plot(kHeatMap, x, plot["y"].text,
                       plot.has("value") ? axis(plot["value"], outcomes) : main_outcome());
    }
    if (plot.has("value"))
      plot["value"].fail("only a heat map has a value; its x and y are two swept keys");
    if (!among(costs, x)) return make_plot(kOutcome, x, axis(plot["y"], outcomes));
    return make_plot(kCurves, x, axis(plot["y"], joined(measures, costs)));
  }

 private:
  bool has_trajectories() const {
    return at_some_point([](const PointFacts& point) { return point.keeps_trajectories(); });
  }

  Plot of_states(const Node& plot) const {
    if (!has_trajectories())
      plot["y"].fail("the states are not recorded; add record: {states: all}");
    if (plot["x"].text != "time") plot["x"].fail("the states are drawn against time");
    if (plot.has("value")) plot["value"].fail("only a heat map has a value");
    return make_plot(kStates, "time", "states");
  }

  std::vector<Plot> of_every_study() const {
    std::vector<Plot> plots;
    if (!swept_.empty()) {
      if (swept_.size() > 1)
        plots.push_back(make_plot(kHeatMap, swept_[0], swept_[1], main_outcome()));
      for (const std::string& key : swept_)
        plots.push_back(make_plot(kOutcome, key, main_outcome()));
      if (gossip_varies())
        plots.push_back(make_plot(kOutcome, GraphFacts::kGossipConnectivity, main_outcome()));
      if (at_some_point([this](const PointFacts& point) {
            return point.graph.connectivity != points_[0].graph.connectivity;
          })) {
        plots.push_back(make_plot(kOutcome, "algebraic_connectivity", main_outcome()));
      }
    }
    plots.push_back(make_plot(kCurves, "time", accuracy()));
    if (among(measures_, "test_accuracy") && accuracy() != "test_accuracy")
      plots.push_back(make_plot(kCurves, "time", "test_accuracy"));
    if (!swept_.empty() || !has_reference()) return plots;
    plots.push_back(make_plot(kCurves, "updates", accuracy()));
    if (std::ranges::any_of(points_[0].algorithms, &AlgorithmFacts::networked) &&
        points_[0].graph.edges > 0)
      plots.push_back(make_plot(kCurves, "messages", accuracy()));
    if (std::ranges::any_of(points_[0].algorithms, [](const AlgorithmFacts& algorithm) {
          const Node* compression = algorithm.parameters.find("compression");
          return compression != nullptr && compression->is_map();
        }))
      plots.push_back(make_plot(kCurves, "bits", accuracy()));
    if (!measures_.empty() && measures_[0] != "objective" && measures_[0] != "test_accuracy")
      plots.push_back(make_plot(kCurves, "time", measures_[0]));
    return plots;
  }

  // By `record.measures`, `stop.target` or `tune.by`.
  Names asked_measures() const {
    Names names;
    for (const Column& measure : added_) {
      if (measure.group == Column::Group::kOnRequest) names.push_back(measure.name);
    }
    for (const Target& target : points_[0].targets) {
      for (const Bound& bound : target.bounds) {
        if (target.key == Ending::kTarget) names.push_back(bound.measure.name);
      }
    }
    for (const AlgorithmFacts& algorithm : points_[0].algorithms) {
      if (algorithm.tuning && !algorithm.tuning->is_by_cost())
        names.push_back(algorithm.tuning->space.by);
    }
    return names;
  }

  template <class Test>
  bool at_some_point(Test test) const {
    return std::any_of(points_.begin(), points_.end(), test);
  }
  bool gossip_varies() const {
    return points_[0].rules.plots_gossip_connectivity &&
           at_some_point([this](const PointFacts& point) {
             const double first = points_[0].graph.gossip_connectivity.value_or(0);
             return std::ranges::any_of(point.algorithms, &AlgorithmFacts::turns_to_one_neighbor) &&
                    std::abs(point.graph.gossip_connectivity.value_or(first) - first) >
                        1e-9 * first;
           });
  }
  bool has_reference() const {
    return at_some_point([](const PointFacts& point) { return point.optimum.has_value(); });
  }
  bool has_target() const {
    return at_some_point([](const PointFacts& point) { return point.has_target(); });
  }

  std::string accuracy() const {
    if (!has_reference()) return measures_.empty() ? "consensus" : measures_[0];
    return at_some_point(
               [](const PointFacts& point) { return point.optimum && !point.optimum->unique; })
               ? "gap"
               : "error";
  }
  std::string main_outcome() const {
    if (points_[0].timeline.changes_costs) return points_[0].main_outcome();
    return has_target() ? "time_to_error" : accuracy();
  }

  std::string axis(const Node& node, const Names& allowed) const {
    const std::string& name = node.text;
    if (!among(allowed, name) && known_column(name).group == Column::Group::kOnRequest)
      node.fail(fmt::format("{0} is not recorded; add record: {{measures: [{0}]}}", name));
    if (!among(allowed, name))
      node.fail(fmt::format("{} cannot go on this axis; {}", quote(name), suggest(name, allowed)));
    if (!has_reference() &&
        (name == "rate" || (!among(measures_, name) && known_column(name).needs_optimum())))
      node.fail(name + " needs the optimum, but problem.reference is false");
    if (!has_target() && name.ends_with("_to_error")) node.fail(name + " needs " + kTargetKeys);
    return name;
  }

  const std::vector<PointFacts>& points_;
  const Names& swept_;
  const Columns& added_;
  Names measures_;
};

}  // namespace

std::vector<Plot> choose_plots(const Node* asked, const Plan& plan) {
  const PlotChooser chooser(plan);
  std::vector<Plot> plots = asked == nullptr ? chooser.usual() : std::vector<Plot>();
  if (asked != nullptr) {
    for (const Node& plot : asked->items) plots.push_back(chooser.checked(plot));
  }
  if (plan.is_tuned()) plots.push_back({.kind = kTuning, .name = "tuning"});
  if (plan.has_activation()) plots.push_back({.kind = kActivation, .name = "activation"});
  return plots;
}

}  // namespace gossipsim
