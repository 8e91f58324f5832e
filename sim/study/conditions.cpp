#include "sim/study/conditions.hpp"

#include <array>
#include <cstddef>
#include <string_view>
#include <utility>

#include <fmt/format.h>

namespace gossipsim {
namespace {

std::string clocks_in_words(const Node& clocks) {
  const std::string& type = clocks.type();
  if (type == "ready") return "agents that wake whenever they are free";
  if (type == "script") return "scripted wake-ups";
  std::string name = type == "poisson" ? "Poisson" : type == "bernoulli" ? "Bernoulli" : type;
  for (const Node& key : clocks.items) {
    if (!key.is_scalar()) return "unequal " + name + " clocks";
    if (key.is_number() && !key.is_default)
      return fmt::format("{} clocks of {} {:.6g}", name, key.key, key.number());
  }
  return name + " clocks";
}

std::string delay_in_words(const Node& delay) {
  if (delay.is_scalar()) return fmt::format("a delay of {:.6g}", delay.number());
  if (delay.has("mean"))
    return fmt::format("{} delays of mean {:.6g}", delay.type(), delay["mean"].number());
  if (delay.has("max"))
    return fmt::format("delays from {:.6g} to {:.6g}", delay["min"].number(),
                       delay["max"].number());
  return "a delay for each link";
}

std::string loss_in_words(const Node& loss) {
  const double share = (loss.is_scalar() ? loss : loss["probability"]).number();
  return fmt::format("{:.6g}% of messages lost{}", 100 * share,
                     loss.is_scalar() ? "" : " in bursts");
}

}  // namespace

std::vector<std::string> conditions_of(const Node& scenario, const Network& built) {
  constexpr auto kPlain =
      std::to_array<std::pair<const char*, const char*>>({{"bandwidth", "limited bandwidth"},
                                                          {"uplink", "limited uplinks"},
                                                          {"noise", "noise on messages"},
                                                          {"link_failures", "links that fail"},
                                                          {"agent_failures", "agents that crash"},
                                                          {"links", "some links unlike the rest"},
                                                          {"events", "scripted faults"},
                                                          {"messages", "scripted messages"}});
  std::vector<std::string> phrases{clocks_in_words(scenario["clocks"])};
  if (!scenario["neighbor_selection"].is_default)
    phrases.push_back(scenario["neighbor_selection"].type() + " choice of neighbours");
  if (scenario.has("compute")) phrases.emplace_back("steps that take time");
  const Node& network = scenario["network"];
  const auto is_set = [&network](const char* key) {
    return network.has(key) && !network[key].is_default;
  };
  if (is_set("delay")) phrases.push_back(delay_in_words(network["delay"]));
  if (is_set("loss")) phrases.push_back(loss_in_words(network["loss"]));
  for (const auto& [key, phrase] : kPlain) {
    if (is_set(key) && (key != std::string_view("events") || !built.script.empty()))
      phrases.emplace_back(phrase);
  }
  if (network.is_default) phrases.emplace_back("no delay or loss");
  const Timeline& timeline = built.timeline;
  if (timeline.changes_members()) phrases.emplace_back("agents that leave or join");
  if (const auto& adversary = timeline.adversary) {
    const std::size_t count = adversary->agents.size();
    phrases.push_back(
        fmt::format("{} attacker{} ({}{})", count, count == 1 ? "" : "s",
                    scenario["adversary"]["attack"].type(),
                    adversary->from > 0 ? fmt::format(", from time {:.6g}", adversary->from) : ""));
  }
  if (timeline.changes_costs())
    phrases.push_back(fmt::format("costs that change with a period of {:.6g}", timeline.period));
  return phrases;
}

}  // namespace gossipsim
