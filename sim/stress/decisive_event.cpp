#include "sim/stress/decisive_event.hpp"

#include <algorithm>
#include <cstddef>

#include "sim/replay/node_lists.hpp"
#include "sim/stress/faults.hpp"

namespace gossipsim::stress {
namespace {

constexpr std::size_t kMostLossesTried = 12;

// Many a lost message does no harm. So the outages are taken away, and their losses are put back
// one by one until the method fails again.
std::optional<TraceEvent> fatal_loss(Lab& lab, const Failure& failure, const History& history) {
  const Graph& graph = failure.specimen.graph();
  Node scenario = without_fault(without_fault(failure.specimen.scenario, FaultKind::kCrash),
                                FaultKind::kPartition);
  scenario.find("network")->erase("loss");
  Node& network = *scenario.find("network");
  Node& fates =
      network.has("messages") ? *network.find("messages") : network.set("messages", list_node({}));
  std::optional<TraceEvent> first;
  std::size_t tried = 0;
  for (const History::Message& message : history.messages) {
    if (!message.is_lost()) continue;
    if (!first) first = message.end;
    if (++tried > kMostLossesTried) break;
    fates.items.push_back(fate_of(message, graph, true));
    const Specimen lesser = lab.prepare(scenario);
    if (!lesser.experiment) break;
    if (!is_failure(lab.judge(lesser, Care::kQuick).verdict)) continue;
    // An agent that was down has sent less, so that number may now be another message's.
    const History replayed =
        history_of(lesser, lab.code(), message.sending.time, history.messages.size());
    const auto is_the_same = [&message](const History::Message& other) {
      return other.number == message.number && other.sending.agent == message.sending.agent &&
             other.sending.time == message.sending.time;
    };
    return std::ranges::any_of(replayed.messages, is_the_same) ? message.end : first;
  }
  return first;
}

// Each scripted fault is needed, so the last one decides.
std::optional<TraceEvent> last_scripted_fault(const Specimen& specimen, const History& history) {
  const Network& network = specimen.model().network;
  std::optional<TraceEvent> last;
  const auto consider = [&last](const TraceEvent& event) {
    if (!last || event.time >= last->time) last = event;
  };
  for (const ScriptedMessage& scripted : network.messages) {
    const History::Message* message = history.sent_as(scripted, specimen.graph());
    if (message != nullptr && message->end) consider(*message->end);
  }
  for (const TraceEvent& outage : history.outages) {
    if (network.reset_on_repair && !network.agent_failures &&
        outage.kind == TraceEvent::Kind::kAgentUp)
      consider(outage);
  }
  return last;
}

// One of its ends has woken while it was under way.
std::optional<TraceEvent> first_stale_message(const History& history) {
  for (const History::Message& message : history.messages) {
    const auto wakes_meanwhile = [&message](const TraceEvent& wakeup) {
      return message.end && wakeup.time > message.sending.time && wakeup.time < message.end->time &&
             (wakeup.agent == message.sending.agent || wakeup.agent == message.sending.peer);
    };
    if (message.delay > 0 && std::ranges::any_of(history.wakeups, wakes_meanwhile))
      return message.end;
  }
  return std::nullopt;
}

}  // namespace

std::optional<TraceEvent> decisive_event(Lab& lab, const Failure& failure, const History& history) {
  if (failure.judgement.verdict == Verdict::kRaises) return history.last;
  if (const auto scripted = last_scripted_fault(failure.specimen, history)) return scripted;
  if (const auto loss = fatal_loss(lab, failure, history)) return loss;
  return history.outages.empty() ? first_stale_message(history) : history.outages[0];
}

}  // namespace gossipsim::stress
