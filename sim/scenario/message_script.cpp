#include "sim/scenario/message_script.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"

namespace gossipsim {

Shape messages_shape() {
  return shape::list(shape::record({
      required("from", shape::text(), "its sender"),
      required("to", shape::text(), "its receiver"),
      required("number", shape::count(1), "its place among the messages in that direction, from 1"),
      optional("lost", shape::boolean(), "it never arrives"),
      optional("delay", shape::non_negative(), "it takes this long"),
  }));
}

std::vector<ScriptedMessage> build_message_script(const Node& messages, const Graph& graph) {
  std::map<std::pair<ArcIndex, std::uint64_t>, std::optional<double>> delays;
  for (const Node& message : messages.items) {
    const ArcIndex arc = arc_named(graph, message["from"], message["to"]);
    if (!graph.carries(arc)) message["to"].fail("their link leads only the other way");
    if (message.has("lost") == message.has("delay"))
      message.fail(R"(give either "lost: true" or a "delay")");
    const Node* lost = message.find("lost");
    if (lost != nullptr && !lost->boolean())
      lost->fail(R"(must be true; for a message that arrives, give a "delay")");
    const std::uint64_t number = message["number"].count();
    const auto delay = lost != nullptr ? std::nullopt : std::optional(message["delay"].number());
    if (!delays.emplace(std::pair(arc, number), delay).second) {
      message.fail(fmt::format("message {} from {} to {} is named twice", number,
                               quote(message["from"].text), quote(message["to"].text)));
    }
  }
  std::vector<ScriptedMessage> script;
  script.reserve(delays.size());
  for (const auto& [place, delay] : delays) script.push_back({place.first, place.second, delay});
  return script;
}

}  // namespace gossipsim
