#include "sim/stress/story.hpp"

#include <cmath>
#include <cstddef>
#include <map>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/scenario/fault_script.hpp"
#include "sim/stress/simpler.hpp"
#include "sim/study/conditions.hpp"

namespace gossipsim::stress {
namespace {

constexpr std::size_t kMostFaultsTold = 10;

std::string network_in_words(const Specimen& specimen) {
  std::vector<std::string> conditions = conditions_of(specimen.scenario, specimen.model().network);
  const bool crash_by_chance = specimen.model().network.agent_failures.has_value();
  // These are told one by one.
  std::erase_if(conditions, [crash_by_chance](const std::string& phrase) {
    return phrase == "scripted faults" || phrase == "scripted messages" ||
           phrase == "agents that leave or join" ||
           (phrase == "agents that crash" && !crash_by_chance);
  });
  const Graph& graph = specimen.graph();
  const std::string last = conditions.back();
  conditions.pop_back();
  return fmt::format("There are {} agents and {} link{}, with {}{}{}.", graph.agents(),
                     graph.edges(), graph.edges() == 1 ? "" : "s", joined_text(conditions, ", "),
                     conditions.empty() ? "" : " and ", last);
}

std::string outage_in_words(const Node& down, const Node& up, bool resets) {
  const Node& action = down.items.back();
  if (is_leave_or_join(down)) {
    return fmt::format("At time {:.4g}, agent {} {}.", down["time"].number(), action.text,
                       down.has("agent_leaves") ? "leaves" : "joins");
  }
  std::vector<std::string> ids;
  for (const Node& id : action.items) ids.push_back(id.text);
  const std::string span =
      fmt::format("From time {:.4g} to {:.4g}", down["time"].number(), up["time"].number());
  if (action.key == "link_down")
    return fmt::format("{}, the link between agents {} is down.", span, joined_text(ids, " and "));
  if (action.key == "partition")
    return fmt::format("{}, {} {} {} cut off from the rest.", span,
                       ids.size() == 1 ? "agent" : "agents", joined_text(ids, ", "),
                       ids.size() == 1 ? "is" : "are");
  return fmt::format("{}, agent {} is down{}.", span, action.text,
                     resets ? ", and it comes back with its state reset" : "");
}

std::string message_in_words(const History::Message& message, const Graph& graph) {
  return fmt::format("message {} from agent {} to agent {} ({})", message.number,
                     graph.id(message.sending.agent), graph.id(message.sending.peer),
                     message.description);
}

std::multimap<double, std::string> faults_in_words(const Specimen& specimen, const History& history,
                                                   const std::optional<TraceEvent>& decisive) {
  const Network& network = specimen.model().network;
  const Graph& graph = specimen.graph();
  std::multimap<double, std::string> told;
  for (const ScriptedFault& fault : scripted_faults(specimen.scenario)) {
    if (fault.list != "events") continue;
    const std::vector<Node>& events = specimen.scenario["network"]["events"].items;
    const Node& down = events[fault.places.front()];
    told.emplace(down["time"].number(),
                 outage_in_words(down, events[fault.places.back()], network.reset_on_repair));
  }
  bool is_told = false;
  for (const ScriptedMessage& scripted : network.messages) {
    const History::Message* message = history.sent_as(scripted, graph);
    if (message == nullptr) continue;
    is_told |= !scripted.delay && message->end == decisive;
    const double time = message->sending.time;
    told.emplace(time,
                 fmt::format("At time {:.4g}, {} {}.", time, message_in_words(*message, graph),
                             scripted.delay ? fmt::format("sets out, and takes until {:.4g}",
                                                          time + *scripted.delay)
                                            : "is lost"));
  }
  if (decisive && decisive->kind == TraceEvent::Kind::kLose && !is_told) {
    told.emplace(
        decisive->time,
        fmt::format("At time {:.4g}, {} is {}.", decisive->time,
                    message_in_words(history.messages[decisive->message - 1], graph),
                    network.script.empty() ? "one of the first to be lost" : "lost as a result"));
  }
  return told;
}

std::string outcome_in_words(const Judgement& judgement) {
  const std::string errors =
      fmt::format("{:.3g}, from {:.3g} at the start", judgement.error, judgement.first_error);
  switch (judgement.verdict) {
    case Verdict::kBiased:
      return fmt::format("The error settles at {}, and falls no further.", errors);
    case Verdict::kStalls:
      return fmt::format("In the end {}, and the error stays at {}.", judgement.cause, errors);
    case Verdict::kDiverges:
      if (!std::isfinite(judgement.error))
        return fmt::format("By time {:.3g} the error is no longer a finite number.",
                           judgement.time);
      return fmt::format("By time {:.3g} the error has grown to {}.", judgement.time, errors);
    default:
      return "The method then raises an exception.";
  }
}

}  // namespace

std::vector<std::string> story_of(const SmallestFailure& failure, const History& history,
                                  const std::optional<TraceEvent>& decisive) {
  std::vector<std::string> story{network_in_words(failure.specimen)};
  const std::multimap<double, std::string> faults =
      faults_in_words(failure.specimen, history, decisive);
  for (const auto& [time, sentence] : faults) {
    if (story.size() <= kMostFaultsTold) story.push_back(sentence);
  }
  if (faults.size() > kMostFaultsTold) story.emplace_back("More faults follow.");
  story.push_back(outcome_in_words(failure.judgement));
  if (failure.needs_each_fault) {
    story.emplace_back(count_of_faults(failure.specimen.scenario) == 1
                           ? "Without that fault, it converges."
                           : "Without any one of these faults, it converges.");
  }
  return story;
}

}  // namespace gossipsim::stress
