#include "sim/study/plots.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "core/text/tokens.hpp"
#include "sim/results/outcome.hpp"
#include "sim/results/result_files.hpp"
#include "sim/settings/suggestion.hpp"

namespace gossipsim {
namespace {

using Names = std::vector<std::string>;

Names joined(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool among(const Names& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

Json make_plot(const char* kind, const std::string& x, const std::string& y,
               const std::string& value = "") {
  std::string name = value.empty() ? y + "-vs-" + x : fmt::format("{}-vs-{}-and-{}", value, x, y);
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '.'; }, '_');
  Json plot{{"kind", kind}, {"x", x}, {"y", y}, {"name", name}};
  if (!value.empty()) plot["value"] = value;
  return plot;
}

class PlotChooser {
 public:
  explicit PlotChooser(const Json& summary)
      : points_(summary["points"]),
        swept_(summary["swept"].get<Names>()),
        measures_(summary["measures"].get<Names>()) {}

  Json usual() const {
    Json plots = Json::array();
    if (!swept_.empty()) {
      if (swept_.size() > 1)
        plots.push_back(make_plot("heatmap", swept_[0], swept_[1], main_outcome()));
      for (const std::string& key : swept_)
        plots.push_back(make_plot("outcome", key, main_outcome()));
      const auto connectivity = [](const Json& point) {
        return point["graph"]["algebraic_connectivity"];
      };
      if (at_some_point(
              [&](const Json& point) { return connectivity(point) != connectivity(points_[0]); })) {
        plots.push_back(make_plot("outcome", "algebraic_connectivity", main_outcome()));
      }
    }
    plots.push_back(make_plot("curves", "time", accuracy()));
    if (!swept_.empty() || !has_reference()) return plots;
    plots.push_back(make_plot("curves", "updates", accuracy()));
    const Json& algorithms = points_[0]["algorithms"];
    const bool sends = std::any_of(algorithms.begin(), algorithms.end(),
                                   [](const Json& one) { return one["networked"] == true; });
    if (sends && points_[0]["graph"]["edges"] > 0)
      plots.push_back(make_plot("curves", "messages", accuracy()));
    if (!measures_.empty() && measures_[0] != "objective")
      plots.push_back(make_plot("curves", "time", measures_[0]));
    return plots;
  }

  Json checked(const Node& plot) const {
    const Names costs{"time", "updates", "messages", "seconds"};
    const Names outcomes = joined(outcome_names(measures_), {"reached", "censored", "diverged"});
    const std::string x =
        axis(plot["x"],
             joined(joined(costs, swept_), {kGraphStatistics.begin(), kGraphStatistics.end()}));
    if (among(swept_, x) && among(swept_, plot["y"].text) && x != plot["y"].text) {
      return make_plot("heatmap", x, plot["y"].text,
                       plot.has("value") ? axis(plot["value"], outcomes) : main_outcome());
    }
    if (plot.has("value"))
      plot["value"].fail("only a heat map has a value; its x and y are two swept keys");
    if (!among(costs, x)) return make_plot("outcome", x, axis(plot["y"], outcomes));
    return make_plot(
        "curves", x,
        axis(plot["y"], joined(joined({"error", "consensus", "gap"}, measures_), costs)));
  }

 private:
  template <class Test>
  bool at_some_point(Test test) const {
    return std::any_of(points_.begin(), points_.end(), test);
  }
  bool has_reference() const {
    return at_some_point([](const Json& point) { return !point["optimum"].is_null(); });
  }
  bool has_target() const {
    return at_some_point([](const Json& point) { return point["stop"].contains("error"); });
  }

  std::string accuracy() const {
    if (!has_reference()) return measures_.empty() ? "consensus" : measures_[0];
    return at_some_point([](const Json& point) {
      return !point["optimum"].is_null() && point["optimum"]["unique"] == false;
    })
               ? "gap"
               : "error";
  }
  std::string main_outcome() const { return has_target() ? "time_to_error" : accuracy(); }

  std::string axis(const Node& node, const Names& allowed) const {
    const std::string& name = node.text;
    if (!among(allowed, name))
      node.fail(fmt::format("{} cannot go on this axis; {}", quote(name), suggest(name, allowed)));
    if (!has_reference() && among({"error", "gap", "rate"}, name))
      node.fail(name + " needs the optimum, but problem.reference is false");
    if (!has_target() && name.ends_with("_to_error")) node.fail(name + " needs stop.error");
    return name;
  }

  const Json& points_;
  Names swept_;
  Names measures_;
};

}  // namespace

Json choose_plots(const Node* asked, const Json& summary) {
  const PlotChooser chooser(summary);
  if (asked == nullptr) return chooser.usual();
  Json plots = Json::array();
  for (const Node& plot : asked->items) plots.push_back(chooser.checked(plot));
  return plots;
}

}  // namespace gossipsim
