#include "sim/scenario/run_rules.hpp"

#include <algorithm>

namespace gossipsim {
namespace {

constexpr double kMaxPoints = 1e6;

std::optional<double> number_at(const Node& node, const char* key) {
  return node.has(key) ? std::optional(node[key].number()) : std::nullopt;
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
      optional("relative_change", shape::non_negative(),
               "stop once |change of x|/|x| is at most this"),
      defaulted("hold", shape::non_negative(), "0",
                "the error must stay there for this share of the time that it took"),
      defaulted("memory", shape::positive(), "512",
                "megabytes for a run's messages in flight; four per link and direction always fit"),
  });
}

StopRule read_stop_rule(const Node& stop, const Model& model) {
  StopRule rule{.error = number_at(stop, "error"),
                .hold = stop["hold"].number(),
                .relative_change = number_at(stop, "relative_change"),
                .message_bytes = 1e6 * stop["memory"].number()};
  if (rule.hold > 0 && !rule.error) stop["hold"].fail("needs stop.error, the error to be held");
  if (rule.hold > 0 && model.behavior == Behavior::kRelease1)
    stop["hold"].fail("needs a behavior above 1; release 1 stopped at the first dip");
  if (stop.has("time")) rule.budget.time = model.network.snap(stop["time"].number());
  if (stop.has("updates")) rule.budget.updates = stop["updates"].count();
  if (stop.has("messages")) rule.budget.messages = stop["messages"].count();
  if (stop.has("bits")) rule.budget.bits = stop["bits"].count();
  if (stop.has("passes")) rule.budget.passes = stop["passes"].number();
  if (!stop.has("time")) rule.budget.dispatches = event_cap(stop, model);
  return rule;
}

Shape record_shape() {
  return shape::record({
      defaulted("points", shape::count(1, kMaxPoints), "200", "samples per run, after the first"),
      optional("by", shape::word({"time", "updates"}),
               "the axis of the samples; else the one that stop names"),
      defaulted("spacing", shape::word({"linear", "log"}), "linear", "how samples are spread"),
      defaulted("states", shape::boolean(), "false", "write each agent's final x to states.csv"),
      defaulted("expected", shape::boolean(), "false",
                "write the exact expected error to expected.csv"),
  });
}

const char* default_axis(const Node& stop) { return stop.has("time") ? "time" : "updates"; }

Recording read_recording(const Node& record) {
  return {record["points"].count(), record["by"].text == "updates", record["spacing"].text == "log",
          record["states"].boolean()};
}

}  // namespace gossipsim
