#include "sim/scenario/fault_script.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/stable_order.hpp"
#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"

namespace gossipsim {
namespace {

class ScriptWriter {
 public:
  ScriptWriter(const Graph& graph, Remarks& remarks) : graph_(graph), remarks_(remarks) {}

  void add(const Node& event) {
    if (event.items.size() != 2) {
      event.fail(
          "needs exactly one of link_down, link_up, agent_down, agent_up, partition, heal, "
          "agent_leaves and agent_joins");
    }
    time_ = event["time"].number();
    const Node& action = event.items[1];
    if (is_leave_or_join(event)) return add_turn(action);
    const std::size_t before = faults_.size();
    if (action.key.starts_with("link")) {
      set_link(arc_named(graph_, action.items[0], action.items[1]), action.key == "link_down");
    } else if (action.key.starts_with("agent")) {
      set(Fault::Subject::kAgent, agent_named(graph_, action), action.key == "agent_down");
      if (action.key == "agent_down" && absent_.contains(agent_named(graph_, action))) {
        remarks_.warnings.push_back(action.located(fmt::format(
            "agent {} is absent at time {}, so it cannot crash", quote(action.text), time_)));
      }
    } else if (action.key == "partition") {
      partition(action);
    } else {
      if (!action.boolean()) action.fail("must be true; got false");
      while (!cut_.empty()) set_link(*cut_.begin(), false);
    }
    if (faults_.size() == before) {
      remarks_.warnings.push_back(action.located("this event changes nothing at its time"));
    }
  }

  /// Before any event is added: one whose first turn is a join begins absent.
  void note_first_turn(const Node& event) {
    for (const char* key : {"agent_leaves", "agent_joins"}) {
      if (!event.has(key)) continue;
      const AgentIndex agent = agent_named(graph_, event[key]);
      if (has_turns_.insert(agent).second && event.has("agent_joins")) absent_.insert(agent);
    }
  }

  void finish(const Node& events, Network& network) {
    if (turns_.empty()) absent_at_first_ = absent_;
    std::erase_if(crashed_, [this](AgentIndex agent) { return absent_.contains(agent); });
    if (!crashed_.empty()) {
      remarks_.warnings.push_back(events.located(
          fmt::format("agent {} goes down and never comes up, so runs may never converge",
                      quote(graph_.id(*crashed_.begin())))));
    }
    if (!cut_.empty()) {
      remarks_.warnings.push_back(events.located(
          fmt::format("{} cut link{} never heal{}, so runs may never converge", cut_.size(),
                      cut_.size() == 1 ? "" : "s", cut_.size() == 1 ? "s" : "")));
    }
    network.script = std::move(faults_);
    network.timeline.turns = std::move(turns_);
    network.timeline.absent_at_first.assign(absent_at_first_.begin(), absent_at_first_.end());
  }

 private:
  void add_turn(const Node& action) {
    const AgentIndex agent = agent_named(graph_, action);
    const bool leaves = action.key == "agent_leaves";
    if (turns_.empty() && time_ > 0) absent_at_first_ = absent_;
    if (leaves ? !absent_.insert(agent).second : absent_.erase(agent) == 0) {
      action.fail(fmt::format("agent {} cannot {} at time {}, since it is {} already",
                              quote(action.text), leaves ? "leave" : "join", time_,
                              leaves ? "absent" : "present"));
    }
    using Kind = Timeline::Turn::Kind;
    if (time_ > 0) turns_.push_back({time_, leaves ? Kind::kLeaves : Kind::kJoins, agent});
  }

  void set(Fault::Subject subject, std::uint32_t index, bool down) {
    std::set<std::uint32_t>& held = subject == Fault::Subject::kLink ? cut_ : crashed_;
    if (down ? held.insert(index).second : held.erase(index) > 0) {
      faults_.push_back({time_, subject, index, down});
    }
  }

  void set_link(ArcIndex arc, bool down) {
    set(Fault::Subject::kLink, std::min(arc, graph_.reverse(arc)), down);
  }

  void partition(const Node& side) {
    std::set<AgentIndex> inside;
    for (const Node& id : side.items) inside.insert(agent_named(graph_, id));
    for (const AgentIndex agent : inside) {
      for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc) {
        if (!inside.contains(graph_.target(arc))) set_link(arc, true);
      }
    }
  }

  const Graph& graph_;
  Remarks& remarks_;
  double time_ = 0;
  std::set<std::uint32_t> cut_;
  std::set<std::uint32_t> crashed_;
  std::vector<Fault> faults_;
  std::set<AgentIndex> has_turns_;
  std::set<AgentIndex> absent_;
  std::set<AgentIndex> absent_at_first_;
  std::vector<Timeline::Turn> turns_;
};

}  // namespace

Shape events_shape() {
  const Shape link = shape::list(shape::text(), {2, 2});
  return shape::list(shape::record({
      required("time", shape::non_negative(), "when it happens"),
      optional("link_down", link, "cut the link [a, b]"),
      optional("link_up", link, "undo that link's cut"),
      optional("agent_down", shape::text(), "crash an agent"),
      optional("agent_up", shape::text(), "undo that agent's crash"),
      optional("partition", shape::list(shape::text(), {1}), "cut these agents off from the rest"),
      optional("heal", shape::boolean(), "undo every cut and partition"),
      optional("agent_leaves", shape::text(), "it and its cost no longer count"),
      optional("agent_joins", shape::text(),
               "it starts anew; if that is its first, it begins absent"),
  }));
}

void read_events(const Node& events, const Graph& graph, Network& network, Remarks& remarks) {
  const auto order =
      order_by(events.items, [](const Node& event) { return event["time"].number(); });
  ScriptWriter writer(graph, remarks);
  for (const auto place : order) writer.note_first_turn(events.items[place]);
  for (const auto place : order) writer.add(events.items[place]);
  writer.finish(events, network);
}

}  // namespace gossipsim
