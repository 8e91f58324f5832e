#include "sim/stress/history.hpp"

#include <algorithm>
#include <exception>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "sim/replay/node_lists.hpp"
#include "sim/stress/faults.hpp"

namespace gossipsim::stress {
namespace {

using Event = TraceEvent::Kind;
using Pair = std::pair<AgentIndex, AgentIndex>;

class Chronicler final : public TraceSink {
 public:
  explicit Chronicler(std::size_t most_kept) : most_kept_(most_kept) {}

  bool wants_contents() const override { return history.messages.size() < most_kept_; }

  void record(const TraceEvent& event) override {
    const Event kind = event.kind;
    if (kind == Event::kWake || kind == Event::kDeliver || kind == Event::kTimer ||
        kind == Event::kAgentUp)
      history.last = event;
    if ((kind == Event::kDeliver || kind == Event::kLose) &&
        event.message <= history.messages.size())
      history.messages[event.message - 1].end = event;
    if (!wants_contents()) return;
    history.end = event.time;
    if (kind == Event::kWake) history.wakeups.push_back(event);
    if (kind >= Event::kLinkDown && kind <= Event::kAgentUp) history.outages.push_back(event);
    if (kind != Event::kSend) return;
    sending_ = event;
    if (history.last && history.last->kind == Event::kWake &&
        history.wakeups.back().peer == kNoAgent)
      history.wakeups.back().peer = event.peer;
  }

  void record_contents(double departure, double arrival, const std::string& description,
                       std::span<const double> /*values*/) override {
    history.messages.push_back(
        {sending_, ++counts_[{sending_.agent, sending_.peer}], arrival - departure, description});
  }

  History history;

 private:
  std::size_t most_kept_;
  TraceEvent sending_{};
  std::map<Pair, std::uint64_t> counts_;
};

Node events_of(const History& history, const Graph& graph) {
  std::vector<Node> events;
  const auto add = [&](double time, Pair subject, bool is_down) {
    const Node agent = Node::of_text(graph.id(subject.first));
    Node& event = events.emplace_back(map_node({{"time", Node::of_number(time)}}));
    if (subject.second == kNoAgent) {
      event.set(is_down ? "agent_down" : "agent_up", agent);
    } else {
      event.set(is_down ? "link_down" : "link_up",
                list_node({agent, Node::of_text(graph.id(subject.second))}));
    }
  };
  std::set<Pair> down;
  for (const TraceEvent& outage : history.outages) {
    const Pair subject = std::minmax(outage.agent, outage.peer);
    const bool is_down = down.insert(subject).second;
    if (!is_down) down.erase(subject);
    add(outage.time, subject, is_down);
  }
  for (const Pair& subject : down) add(1.01 * history.end, subject, false);
  return list_node(std::move(events));
}

}  // namespace

const History::Message* History::sent_as(const ScriptedMessage& scripted,
                                         const Graph& graph) const {
  const auto found = std::ranges::find_if(messages, [&](const Message& message) {
    return message.number == scripted.number &&
           message.sending.agent == graph.source(scripted.arc) &&
           message.sending.peer == graph.target(scripted.arc);
  });
  return found == messages.end() ? nullptr : &*found;
}

History history_of(const Specimen& specimen, const OwnCode& code, double until,
                   std::size_t most_kept, bool to_the_end) {
  const Experiment& experiment = *specimen.experiment;
  Chronicler chronicler(most_kept);
  try {
    const auto process = experiment.algorithms[0].launch({experiment.seed, 0}, &chronicler);
    process->advance(
        to_the_end ? Limits{until}
                   : Limits{.time = until, .messages = most_kept, .dispatches = 100 * most_kept});
  } catch (const std::exception&) {
    finding_of_exception(experiment, code);
  }
  return std::move(chronicler.history);
}

Node fate_of(const History::Message& message, const Graph& graph, bool is_lost) {
  Node fate = map_node({{"from", Node::of_text(graph.id(message.sending.agent))},
                        {"to", Node::of_text(graph.id(message.sending.peer))},
                        {"number", Node::of_scalar(std::to_string(message.number))}});
  is_lost ? fate.set("lost", Node::of_scalar("true"))
          : fate.set("delay", Node::of_number(message.delay));
  return fate;
}

Node scripted(const Specimen& specimen, const History& history, bool with_delays) {
  const Graph& graph = specimen.graph();
  const Features features = specimen.model().features();
  const bool has_losses = features.has_any({Feature::kLoss, Feature::kScriptedMessages});
  std::vector<Node> fates;
  for (const History::Message& message : history.messages) {
    const bool is_lost = has_losses && message.is_lost();
    if (is_lost || (with_delays && message.delay > 0))
      fates.push_back(fate_of(message, graph, is_lost));
  }
  Node scenario = without_fault(specimen.scenario, FaultKind::kLoss);
  if (with_delays) scenario = without_fault(std::move(scenario), FaultKind::kDelay);
  Node& network = *scenario.find("network");
  network.set("messages", list_node(std::move(fates)));
  if (features.has_any(Feature::kFailures)) {
    network.set("events", events_of(history, graph));
    network.erase("link_failures");
    for (const char* key : {"mean_up", "mean_down"}) {
      if (Node* failures = network.find("agent_failures")) failures->erase(key);
    }
  }
  drop_leftovers(scenario);
  return scenario;
}

}  // namespace gossipsim::stress
