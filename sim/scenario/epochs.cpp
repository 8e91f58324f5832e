#include "sim/scenario/epochs.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/graph/search.hpp"
#include "core/support/checkpoint.hpp"
#include "sim/algorithms/agent_ids.hpp"

namespace gossipsim {
namespace {

// Those that count, and that the first of them cannot reach or be reached from through the others.
std::vector<AgentIndex> cut_off(const Graph& graph, const Roster& roster) {
  std::vector<AgentIndex> apart = roster.counted();
  const std::vector<AgentIndex> left_out = roster.left_out();
  const SearchTree out = breadth_first(graph, apart[0], Heading::kForward, left_out);
  const SearchTree back = breadth_first(graph, apart[0], Heading::kBackward, left_out);
  std::erase_if(apart, [&](AgentIndex agent) {
    return out.hops[agent] != SearchTree::kUnreached && back.hops[agent] != SearchTree::kUnreached;
  });
  return apart;
}

// As in `at time 5, with agent "2" absent and agent "4" lying`.
std::string epoch_in_words(const Graph& graph, const Roster& roster) {
  std::vector<AgentIndex> absent;
  std::vector<AgentIndex> lying;
  for (const AgentIndex agent : roster.left_out())
    (roster.is_absent(agent) ? absent : lying).push_back(agent);
  return fmt::format("at time {}, with {}{}{}", roster.time(),
                     absent.empty() ? "" : agents_in_words(graph, absent) + " absent",
                     absent.empty() || lying.empty() ? "" : " and ",
                     lying.empty() ? "" : agents_in_words(graph, lying) + " lying");
}

void warn_of_late_turn(const Node& scenario, const Model& model, Remarks& remarks) {
  const std::size_t taken = last_roster(scenario["stop"], model).turns();
  const Timeline& timeline = model.network.timeline;
  if (taken == timeline.turns.size()) return;
  using Kind = Timeline::Turn::Kind;
  const auto [time, kind, agent] = timeline.turns[taken];
  remarks.warnings.push_back(scenario["stop"]["time"].located(
      fmt::format("runs end before {} {} at time {}", agents_in_words(*model.graph, {&agent, 1}),
                  kind == Kind::kLies     ? "begins to lie"
                  : kind == Kind::kLeaves ? "leaves"
                                          : "joins",
                  time)));
}

void check_period(const Node& period, const Node& stop, Remarks& remarks) {
  constexpr double kMostPeriods = 1e10;
  const bool has_an_end = std::ranges::any_of(columns_with({}), [&stop](const Column& column) {
    return column.is_cost() && stop.has(column.name);
  });
  if (!has_an_end)
    stop.fail("with problem.change a target must hold to the end, so runs need one; give a time");
  if (stop.has("relative_change"))
    stop["relative_change"].fail("x never settles while problem.change moves the optimum");
  if (!stop["hold"].is_default)
    stop["hold"].fail("with problem.change a target must hold to the end; leave this out");
  if (!stop.has("time")) return;
  const double periods = stop["time"].number() / period.number();
  if (periods > kMostPeriods)
    period.fail(fmt::format("the costs would change {:.3g} times by stop.time", periods));
  if (periods <= 1) remarks.warnings.push_back(period.located("runs end before the costs change"));
}

}  // namespace

void build_timeline(const Node& scenario, const Catalog& catalog, const Streams& streams,
                    Model& model, Remarks& remarks) {
  Timeline& timeline = model.network.timeline;
  if (const Node* change = change_of(scenario["problem"], catalog)) {
    check_period((*change)["period"], scenario["stop"], remarks);
    timeline.period = (*change)["period"].number();
    // No method could answer a change at the last instant, to within rounding.
    if (const Node* end = scenario["stop"].find("time"))
      timeline.changes_end = end->number() * (1 - 1e-14);
    timeline.open_costs = [over_time = model.over_time, data = model.data](const Streams& of_run,
                                                                           bool /*is_flipped*/) {
      return over_time(of_run, data);
    };
    model.options.assumed_smoothness = model.greatest_smoothness;
  }
  if (const Node* adversary = scenario.find("adversary"))
    add_adversary(*adversary, catalog.attacks(), streams, model, remarks);

  // The measures may be those of a model with another timeline.
  std::erase_if(model.measures,
                [](const Measure& measure) { return measure.column.is_of_epochs(); });
  if (!scenario["problem"]["reference"].boolean()) return;
  if (timeline.has_several_epochs()) {
    model.measures.push_back(
        {known_column("optimum_shift"), [](const Reading& at) { return at.optimum_shift; }});
  }
  if (timeline.changes_costs()) {
    model.measures.push_back(
        {known_column("mean_error"), [](const Reading& at) { return at.mean_error; }});
  }
}

void check_epochs(const Node& scenario, const Model& model, Remarks& remarks) {
  constexpr std::size_t kMostRemembered = 64;
  const Timeline& timeline = model.network.timeline;
  if (!timeline.adversary && !timeline.changes_members()) return;
  const Graph& graph = *model.graph;
  const Node& place =
      timeline.changes_members() ? scenario["network"]["events"] : scenario["adversary"];
  bool is_whole = true;
  std::set<std::vector<AgentIndex>> seen{{}};
  for (Roster roster(timeline, graph.agents());; roster.take_instant()) {
    checkpoint();
    if (seen.size() > kMostRemembered) seen = {{}};
    if (seen.insert(roster.left_out()).second) {
      const std::string when = epoch_in_words(graph, roster);
      if (roster.counted().empty()) place.fail(when + ", no honest agent is left");
      try {
        model.problem->among(roster.counted());
      } catch (const InputError& error) {
        place.fail(fmt::format("{}, the others have no optimum: {}", when, error.what()));
      }
      const auto apart = is_whole ? cut_off(graph, roster) : std::vector<AgentIndex>();
      if (!apart.empty()) {
        is_whole = false;
        remarks.warnings.push_back(place.located(fmt::format(
            "{}, the graph is disconnected: nothing honest joins {} to {}", when,
            agents_in_words(graph, apart), agents_in_words(graph, {roster.counted().data(), 1}))));
      }
    }
    if (roster.next_time() == kInfinity) break;
  }
  warn_of_late_turn(scenario, model, remarks);
}

Roster last_roster(const Node& stop, const Model& model) {
  const double end = stop.has("time") ? model.network.snap(stop["time"].number()) : kInfinity;
  Roster roster(model.network.timeline, model.graph->agents());
  while (roster.next_time() <= end && roster.next_time() < kInfinity) roster.take_instant();
  return roster;
}

}  // namespace gossipsim
