#include "sim/scenario/run_rules.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/support/memory.hpp"
#include "sim/scenario/epochs.hpp"

namespace gossipsim {
namespace {

constexpr double kMaxPoints = 1e6;
constexpr double kLeastHoldUnderAttack = 0.25;

std::optional<double> number_at(const Node& node, const char* key) {
  return node.has(key) ? std::optional(node[key].number()) : std::nullopt;
}

// Past its end nothing can be reached any more. A budget alone is still spent.
double end_of_trace(const StopRule& rule, const Model& model) {
  const Schedule* schedule = model.graph->schedule();
  const bool is_open_ended =
      rule.budget.time == kInfinity && (rule.has_target() || !rule.budget.bounds_a_count());
  if (schedule == nullptr || schedule->cycle().repeats || !is_open_ended) return kInfinity;
  return model.network.snap(schedule->cycle().length);
}

// Far more than a run needs to spend its budget, unless it is stuck.
std::uint64_t event_cap(const Node& stop, const Model& model) {
  const Graph& graph = *model.graph;
  const auto bits = static_cast<double>(message_bits(model.objective->dimension()));
  const auto size = static_cast<double>(graph.agents() + graph.arcs());
  const double per_update = size / static_cast<double>(graph.agents());
  const double cap =
      std::max({5e7, 1e4 * size, 100 * per_update * number_at(stop, "updates").value_or(0),
                100 * number_at(stop, "messages").value_or(0),
                100 * number_at(stop, "bits").value_or(0) / bits,
                100 * size * number_at(stop, "passes").value_or(0)});
  return static_cast<std::uint64_t>(std::min(cap, 1e18));
}

}  // namespace

Shape stop_shape() {
  return shape::record({
      optional("time", shape::non_negative(), "the last instant simulated"),
      optional("updates", shape::count(1), "a budget of primal updates"),
      optional("messages", shape::count(1), "a budget of messages sent"),
      optional("bits", shape::count(1), "a budget of bits sent"),
      optional("passes", shape::positive(), "a budget of passes over the data"),
      optional("error", shape::non_negative(), "stop once the error is at most this"),
      optional("gap", shape::non_negative(), "stop once the agents' mean gap is at most this"),
      optional("duality_gap", shape::non_negative(), "stop once the duality gap is at most this"),
      optional("target", shape::table(shape::number()),
               "stop once each of these measures is at least as good as its value"),
      optional("relative_change", shape::non_negative(),
               "stop once |change of x|/|x| is at most this"),
      optional("check_every", shape::count(1),
               "updates between two checks of the tolerances; else the agents, or a pass"),
      defaulted("hold", shape::non_negative(), "0",
                "a target must stay met for this share of the time that it took"),
      defaulted("memory", shape::positive(), "512",
                "megabytes for a run's messages in flight; four per link and direction always fit"),
  });
}

StopRule read_stop_rule(const Node& stop, const Model& model, std::vector<Target> targets) {
  const double hold = stop["hold"].number();
  StopRule rule{.goal = {std::move(targets), model.rules.holds_targets, hold},
                .relative_change = number_at(stop, "relative_change"),
                .message_bytes = 1e6 * stop["memory"].number()};
  const Timeline& timeline = model.network.timeline;
  rule.goal.must_last = timeline.changes_costs();
  if (!rule.goal.must_last) rule.goal.not_before = last_roster(stop, model).time();
  // An attack may drag the agents through their optimum.
  if (timeline.adversary) rule.goal.hold = std::max(hold, kLeastHoldUnderAttack);
  if (stop.has("check_every")) rule.check_every = stop["check_every"].count();
  if (hold > 0 && !rule.has_target())
    stop["hold"].fail(fmt::format("needs {}, the target to be held", kTargetKeys));
  if (hold > 0 && !model.rules.holds_targets)
    stop["hold"].fail("needs a behavior above 1; release 1 stopped at the first dip");
  if (stop.has("time")) rule.budget.time = model.network.snap(stop["time"].number());
  if (stop.has("updates")) rule.budget.updates = stop["updates"].count();
  if (stop.has("messages")) rule.budget.messages = stop["messages"].count();
  if (stop.has("bits")) rule.budget.bits = stop["bits"].count();
  if (stop.has("passes")) rule.budget.passes = stop["passes"].number();
  if (!stop.has("time")) rule.budget.dispatches = event_cap(stop, model);
  if (model.rules.ends_futile_runs) rule.trace_end = end_of_trace(rule, model);
  return rule;
}

Shape record_shape() {
  return shape::record({
      defaulted("points", shape::count(1, kMaxPoints), "200", "samples per run, after the first"),
      optional("by", shape::word({"time", "updates"}),
               "the axis of the samples; else the one that stop names"),
      defaulted("spacing", shape::word({"linear", "log"}), "linear", "how samples are spread"),
      defaulted(
          "states", shape::either({shape::word({"all"}), shape::boolean()}), "false",
          "write each agent's final x to states.csv; all adds every sample's to trajectories.csv"),
      defaulted("expected", shape::boolean(), "false",
                "write the exact expected error to expected.csv"),
      optional("relative_change", shape::list(shape::non_negative(), {1, 100}),
               "also sample where stop.relative_change would end the run, for each of these"),
      optional("measures", shape::list(shape::text()),
               "further columns: agent_gap, train_loss, gradient_norm"),
      optional("exact", shape::boolean(),
               "score a neural network on all rows at every sample, and not only at the last"),
  });
}

const char* default_axis(const Node& stop) { return stop.has("time") ? "time" : "updates"; }

Recording read_recording(const Node& record, const Model& model, Remarks& remarks) {
  Recording recording{record["points"].count(), record["by"].text == "updates",
                      record["spacing"].text == "log", record["states"].text != "false"};
  recording.trajectories = record["states"].text == "all";
  recording.is_exact = record.has("exact") ? record["exact"].boolean() : recording.trajectories;
  if (model.estimates_scores && !recording.is_exact) {
    remarks.notes.emplace_back(
        "before a run's last sample, train_loss and the test measures may be estimated from some "
        "of the rows; \"record.exact: true\" takes all, and longer");
  }
  if (recording.trajectories) {
    // A run holds its samples, a copy while a target is awaited, and their saved form.
    const double numbers =
        3 * static_cast<double>(recording.points + 2) *
        static_cast<double>(model.graph->agents() * model.objective->dimension());
    record["states"].blamed_for(
        [&] { check_memory(sizeof(double) * numbers, "keeping every sample's states"); });
  }
  if (const Node* tolerances = record.find("relative_change")) {
    if (std::ranges::any_of(model.measures, [](const Measure& measure) {
          return measure.column.name == kRelativeChangeMeasure;
        }))
      tolerances->fail("adds the column relative_change, but a measure has that name");
    for (const Node& one : tolerances->items) recording.relative_changes.push_back(one.number());
  }
  return recording;
}

std::vector<Measure> measures_to_record(const Model& model, const Columns& wanted) {
  std::vector<Measure> measures;
  for (const bool on_request : {false, true}) {
    for (const Measure& measure : model.measures) {
      if (on_request == (measure.column.group == Column::Group::kOnRequest) &&
          (!on_request || find_column(wanted, measure.column.name) != nullptr))
        measures.push_back(measure);
    }
  }
  return measures;
}

Columns Recording::added_columns() const {
  Columns columns;
  for (const Measure& measure : measures) columns.push_back(measure.column);
  if (!relative_changes.empty()) columns.push_back(known_column(kRelativeChangeMeasure));
  return columns;
}

}  // namespace gossipsim
