#include "sim/stress/faults.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/replay/agent_edits.hpp"
#include "sim/replay/node_lists.hpp"

namespace gossipsim::stress {
namespace {

using enum FaultKind;

struct Sizes {
  std::string_view name;
  std::vector<double> ladder;
  bool is_time = false;
  double in_mixture = 0;  // At full strength.
};

const Sizes& sizes_of(FaultKind kind) {
  static const std::array<Sizes, kFaultKinds.size() + 1> sizes{{
      {"", {}},
      {"constant delay", {0.05, 0.2, 0.5, 1, 2, 5, 15, 50}, true, 5},
      {"share of messages lost", {0.01, 0.03, 0.1, 0.3, 0.6, 0.9}, false, 0.3},
      {"share of time a link is down", {0.01, 0.03, 0.1, 0.3, 0.5, 0.7}, false, 0.2},
      {"length of a partition", {1, 5, 20, 100, 500}, true, 50},
      {"share of time an agent is down", {0.01, 0.03, 0.1, 0.3, 0.5, 0.7}, false, 0.2},
      {"number of resets", {1, 2, 4, 8, 16, 32}, false, 4},
      {"slowdown of one agent", {2, 4, 8, 16, 32, 64}, false, 8},
      {"strength of the mixture", {0.05, 0.1, 0.25, 0.5, 1}},
  }};
  return sizes.at(static_cast<std::size_t>(kind));
}

Node tidy_number(double value) { return Node::of_number(tidy(value)); }

// Without a generator, every choice falls on the plainest form.
class FaultWriter {
 public:
  FaultWriter(const Specimen& ground, Rng* rng)
      : scenario(ground.scenario),
        graph_(ground.graph()),
        unit_(unit_of(ground.model())),
        delay_(ground.model().network.law.delay.mean),
        rng_(rng) {}

  void add(FaultKind kind, double size) {
    if (kind == kDelay) add_delay(size);
    if (kind == kLoss) add_loss(size);
    if (kind == kLinkFailures) add_link_failures(size);
    if (kind == kPartition) add_partition(size);
    if (kind == kCrash) add_crashes(size);
    if (kind == kReset) add_resets(static_cast<std::size_t>(std::ceil(size)));
    if (kind == kStraggler) add_straggler(size);
  }

  void add_mixture(double strength, std::span<const FaultKind> kinds) {
    const std::size_t first = choice(kinds.size());
    const std::size_t second = (first + 1 + choice(kinds.size() - 1)) % kinds.size();
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      if (i != first && i != second && now_and_then(0.7)) continue;
      const Sizes& sizes = sizes_of(kinds[i]);
      const double least = harmless_size(kinds[i]);
      const double most = sizes.in_mixture * (sizes.is_time ? unit_ : 1);
      add(kinds[i], tidy(least + (most - least) * strength * between(0.5, 2, 1)));
    }
  }

  bool now_and_then(double chance) { return rng_ != nullptr && rng_->chance(chance); }
  /// Evenly on a logarithmic scale.
  double between(double low, double high, double plain = 0) {
    return rng_ != nullptr ? low * std::pow(high / low, rng_->uniform()) : plain;
  }

  Node scenario;

 private:
  std::size_t choice(std::size_t count) {
    return rng_ != nullptr && count > 0 ? rng_->below(count) : 0;
  }
  AgentIndex any_agent() { return static_cast<AgentIndex>(choice(graph_.agents())); }
  Node id(AgentIndex agent) const { return Node::of_text(graph_.id(agent)); }
  Node& network() { return *scenario.find("network"); }

  void append(const char* key, Node item) {
    if (!network().has(key)) network().set(key, list_node({}));
    network().find(key)->items.push_back(std::move(item));
  }

  void add_event(double time, const char* action, Node subject) {
    append("events",
           map_node({{"time", Node::of_number(tidy(time, 6))}, {action, std::move(subject)}}));
  }

  void set_law(const char* key, Node law) {
    if (network().has("links") || !now_and_then(0.2)) {
      network().set(key, std::move(law));
      return;
    }
    const auto arc = static_cast<ArcIndex>(choice(graph_.arcs()));
    append("links",
           map_node({{"between", list_node({id(graph_.source(arc)), id(graph_.target(arc))})},
                     {key, std::move(law)}}));
  }

  void add_delay(double mean) {
    delay_ = mean;
    constexpr std::array kLaws{"", "uniform", "exponential", "lognormal", "pareto"};
    const std::string name = kLaws.at(choice(kLaws.size()));
    if (name.empty()) return set_law("delay", Node::of_number(mean));
    Node law = typed_node(name);
    name == "uniform" ? law.set("max", Node::of_number(2 * mean))
                      : law.set("mean", Node::of_number(mean));
    if (name == "lognormal") law.set("sigma", tidy_number(between(0.3, 1.5)));
    if (name == "pareto") law.set("shape", tidy_number(between(2.1, 4)));
    set_law("delay", std::move(law));
    if (now_and_then(0.25)) network().set("fifo", Node::of_scalar("true"));
  }

  void add_loss(double share) {
    if (!now_and_then(0.4)) return set_law("loss", Node::of_number(share));
    const double length = std::ceil(std::max(share / (1 - share), between(2, 20)));
    set_law("loss", map_node({{"type", Node::of_text("burst")},
                              {"probability", Node::of_number(share)},
                              {"mean_length", Node::of_number(length)}}));
  }

  void set_spells(const char* key, double share) {
    // No message would get through spells of working that are shorter than its flight.
    const double down =
        tidy(std::max(unit_ * between(0.5, 50, 5), 2 * delay_ * share / (1 - share)));
    if (!network().has(key)) network().set(key, Node::empty_map());
    network().find(key)->set("mean_up", Node::of_number(tidy(down * (1 - share) / share, 3)));
    network().find(key)->set("mean_down", Node::of_number(down));
  }

  void add_link_failures(double share) {
    set_spells("link_failures", share);
    if (now_and_then(0.25)) network().set("aware", Node::of_scalar("true"));
  }

  void add_crashes(double share) { set_spells("agent_failures", share); }

  void add_straggler(double slowdown) {
    slow_down(scenario, graph_,
              list_node({list_node({id(any_agent()), Node::of_number(slowdown)})}));
    for (Node& setting : scenario.find("clocks")->items) {
      for (Node& value : setting.items) value = Node::of_number(tidy(value.number(), 4));
    }
  }

  void add_partition(double length) {
    std::vector<AgentIndex> agents = outward_from(graph_, any_agent());
    agents.resize(std::max<std::size_t>(1, agents.size() / 2 - choice(agents.size() / 2)));
    std::vector<Node> side;
    side.reserve(agents.size());
    for (const AgentIndex agent : agents) side.push_back(id(agent));
    const double start = tidy(unit_ * between(0.2, 20, 1));
    add_event(start, "partition", list_node(std::move(side)));
    add_event(start + length, "heal", Node::of_scalar("true"));
  }

  void add_resets(std::size_t count) {
    // This drops a mixture's random crashes, which would reset too and never let the run converge.
    network().set("agent_failures", map_node({{"state", Node::of_text("reset")}}));
    if (now_and_then(0.15)) return set_spells("agent_failures", tidy(between(0.01, 0.3)));
    double time = 0;
    for (std::size_t reset = 0; reset < count; ++reset) {
      const auto agent = static_cast<AgentIndex>((reset + any_agent()) % graph_.agents());
      add_event(time += tidy(unit_ * between(0.5, 30, 5)), "agent_down", id(agent));
      add_event(time += tidy(unit_ * between(0.02, 10, 1)), "agent_up", id(agent));
    }
  }

  const Graph& graph_;
  double unit_;
  double delay_;
  Rng* rng_;
};

void erase_entries(Node& network, const char* list, std::initializer_list<const char*> with_keys) {
  if (!network.has(list)) return;
  std::erase_if(network.find(list)->items, [&](const Node& entry) {
    return std::ranges::any_of(with_keys, [&entry](const char* key) { return entry.has(key); });
  });
}

void erase_law(Node& network, const char* key) {
  network.erase(key);
  if (!network.has("links")) return;
  for (Node& link : network.find("links")->items) link.erase(key);
}

void equalize(Node* setting, bool is_time) {
  if (setting == nullptr || !setting->is_list()) return;
  const auto [least, most] = std::ranges::minmax_element(setting->items, {}, &Node::number);
  Node quickest = is_time ? *least : *most;
  quickest.key = setting->key;
  *setting = std::move(quickest);
}

}  // namespace

double tidy(double value, int digits) {
  return parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

double unit_of(const Model& model) {
  const double rate = Timing(model).greatest_rate();
  return rate > 0 ? tidy(1 / rate) : 1;
}

std::vector<AgentIndex> outward_from(const Graph& graph, AgentIndex first) {
  std::vector<AgentIndex> order{first};
  std::vector<bool> is_listed(graph.agents());
  is_listed[first] = true;
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const AgentIndex neighbor : graph.neighbors(order[done])) {
      if (!is_listed[neighbor]) order.push_back(neighbor);
      is_listed[neighbor] = true;
    }
  }
  return order;
}

std::vector<double> ladder_of(FaultKind kind, double unit) {
  std::vector<double> ladder = sizes_of(kind).ladder;
  for (double& size : ladder) size = sizes_of(kind).is_time ? tidy(size * unit, 3) : size;
  return ladder;
}

double harmless_size(FaultKind kind) { return kind == kStraggler ? 1 : 0; }

std::string_view size_name(FaultKind kind) { return sizes_of(kind).name; }

double size_between(FaultKind kind, double low, double high) {
  const double middle = kind == kReset ? std::floor((low + high) / 2)
                                       : tidy(low > 0 ? std::sqrt(low * high) : high / 2, 3);
  return middle > 1.02 * low && middle < high ? middle : low;
}

Node with_fault(const Specimen& ground, FaultKind kind, double size,
                std::span<const FaultKind> mixable) {
  FaultWriter writer(ground, nullptr);
  kind == kMixed ? writer.add_mixture(size, mixable) : writer.add(kind, size);
  return std::move(writer.scenario);
}

DrawnFault with_drawn_fault(const Specimen& ground, FaultKind kind,
                            std::span<const FaultKind> mixable, Rng& rng) {
  FaultWriter writer(ground, &rng);
  const double unit = unit_of(ground.model());
  const std::vector<double> ladder = ladder_of(kind, unit);
  // A light fault seldom strikes, so the greater of two draws is taken.
  const double drawn = tidy(
      std::max(writer.between(ladder[0], ladder.back()), writer.between(ladder[0], ladder.back())));
  const double size = kind == kReset ? std::floor(drawn) : drawn;
  if (kind != kDelay && kind != kMixed && writer.now_and_then(0.5))
    writer.add(kDelay, tidy(unit * writer.between(0.05, 5)));
  kind == kMixed ? writer.add_mixture(size, mixable) : writer.add(kind, size);
  return {std::move(writer.scenario), size};
}

Node without_fault(Node scenario, FaultKind kind) {
  const auto goes = [kind](FaultKind one, FaultKind other = kMixed) {
    return kind == one || kind == other || kind == kMixed;
  };
  Node& network = *scenario.find("network");
  if (goes(kDelay)) {
    erase_law(network, "delay");
    erase_entries(network, "messages", {"delay"});
    network.erase("fifo");
  }
  if (goes(kLoss)) {
    erase_law(network, "loss");
    erase_entries(network, "messages", {"lost"});
  }
  if (goes(kLinkFailures, kPartition)) {
    network.erase("link_failures");
    erase_entries(network, "events", {"link_down", "link_up", "partition", "heal"});
  }
  if (goes(kCrash, kReset)) {
    network.erase("agent_failures");
    erase_entries(network, "events", {"agent_down", "agent_up"});
  }
  if (goes(kStraggler)) {
    for (const std::string key : {"rate", "probability", "period"})
      equalize(scenario.find("clocks")->find(key), key == "period");
    if (Node* compute = scenario.find("compute")) equalize(compute->find("mean"), true);
  }
  drop_leftovers(scenario);
  return scenario;
}

void drop_leftovers(Node& scenario) {
  Node& network = *scenario.find("network");
  if (Node* links = network.find("links"))
    std::erase_if(links->items, [](const Node& link) { return link.items.size() == 1; });
  const auto scripts = [&network](const char* action) {
    return network.has("events") &&
           std::ranges::any_of(network["events"].items,
                               [action](const Node& event) { return event.has(action); });
  };
  if (!scripts("partition") && !scripts("link_down")) erase_entries(network, "events", {"heal"});
  if (network.has("agent_failures") && !network["agent_failures"].has("mean_up")) {
    const Node* state = network["agent_failures"].find("state");
    if (!scripts("agent_down") || state == nullptr || state->text != "reset")
      network.erase("agent_failures");
  }
  std::erase_if(network.items,
                [](const Node& entry) { return entry.is_list() && entry.items.empty(); });
}

}  // namespace gossipsim::stress
