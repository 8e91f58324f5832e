#include "sim/scenario/adversary.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/support/stable_order.hpp"
#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/engine/liars.hpp"

namespace gossipsim {
namespace {

std::vector<AgentIndex> named_attackers(const Node& ids, const Graph& graph) {
  std::set<AgentIndex> agents;
  for (const Node& id : ids.items) {
    if (!agents.insert(agent_named(graph, id)).second)
      id.fail(fmt::format("agent {} is listed twice", quote(id.text)));
  }
  return {agents.begin(), agents.end()};
}

// A larger share has those of a smaller one. Whoever could be the server comes last.
std::vector<AgentIndex> drawn_attackers(const Node& share, const Graph& graph,
                                        const Streams& streams, Remarks& remarks) {
  std::vector<AgentIndex> agents = plain_order<AgentIndex>(graph.agents());
  const std::optional<AgentIndex> hub = first_hub(graph);
  if (hub) std::erase(agents, *hub);
  streams.open(Purpose::kAttackers).shuffle(agents);
  if (hub) agents.push_back(*hub);
  agents.resize(std::llround(share.number() * static_cast<double>(graph.agents())));
  if (agents.empty() && share.number() > 0) {
    remarks.warnings.push_back(share.located(
        fmt::format("{} of {} agents rounds to none, so nobody lies", share.text, graph.agents())));
  }
  std::ranges::sort(agents);
  return agents;
}

std::shared_ptr<const Dataset> with_flipped_labels(const Node& attack, const Model& model,
                                                   const std::vector<AgentIndex>& attackers) {
  constexpr std::size_t kMostClasses = 1000;
  if (!model.on_rows)
    attack.fail("label-flip needs a problem with data, not " + model.problem_type);
  const Dataset& data = *model.data;
  const std::set<double> labels(data.labels.begin(), data.labels.end());
  const bool are_whole =
      std::ranges::all_of(labels, [](double label) { return label == std::floor(label); });
  if (data.outputs == 1 && (!are_whole || labels.size() > kMostClasses))
    attack.fail("label-flip needs classes, and these labels are measurements");
  const double mirror =
      data.outputs > 1 ? static_cast<double>(data.outputs - 1) : *labels.begin() + *labels.rbegin();
  const auto flipped = std::make_shared<Dataset>(data);
  for (const AgentIndex agent : attackers) {
    for (const auto row : (*model.shares)[agent]) flipped->labels[row] = mirror - data.labels[row];
  }
  return flipped;
}

}  // namespace

std::vector<AttackRecipe> attack_types() {
  const Shape any_number = shape::either(
      {shape::number(), shape::word({"inf", "-inf", "nan", ".inf", "-.inf", ".nan"})});
  return {{{"constant",
            "the same in every coordinate",
            {defaulted("value", any_number, "100", "what is sent")}},
           [](const Node& node) { return lies::constant(node["value"].any_number()); }},
          {{"gaussian",
            "the honest agents' mean, with noise",
            {defaulted("sd", shape::non_negative(), "1", "of each coordinate")}},
           [](const Node& node) { return lies::gaussian(node["sd"].number()); }},
          {{"sign-flip", "minus the honest agents' mean"},
           [](const Node& /*node*/) { return lies::sign_flip(); }},
          {{"alie",
            "a little is enough, of Baruch et al.",
            {defaulted("z", shape::number(), "1.5", "deviations below the honest agents' mean")}},
           [](const Node& node) { return lies::alie(node["z"].number()); }},
          {{"dissensus",
            "pulls each victim away from its honest neighbours, of He et al.",
            {defaulted("epsilon", shape::non_negative(), "1", "1 cancels the mixing")}},
           [](const Node& node) { return lies::dissensus(node["epsilon"].number()); }},
          {{"label-flip", "honest messages, from training on mirrored classes"},
           [](const Node& /*node*/) { return Lie(); }}};
}

Shape adversary_shape(const std::vector<AttackRecipe>& attacks) {
  return shape::record(
      {optional("agents", shape::list(shape::text()), "the attackers' ids"),
       optional("share", shape::probability(), "of the agents, drawn at random, in place of ids"),
       required("attack", choice_of(attacks), "what they send"),
       defaulted("from", shape::non_negative(), "0", "before this time they are honest")});
}

void add_adversary(const Node& adversary, const std::vector<AttackRecipe>& attacks,
                   const Streams& streams, Model& model, Remarks& remarks) {
  if (adversary.has("agents") == adversary.has("share"))
    adversary.fail(R"(needs exactly one of "agents" and "share")");
  const Node& attack = adversary["attack"];
  Adversary read{adversary.has("agents")
                     ? named_attackers(adversary["agents"], *model.graph)
                     : drawn_attackers(adversary["share"], *model.graph, streams, remarks),
                 adversary["from"].number(), entry_for(attacks, attack).make(attack)};
  Timeline& timeline = model.network.timeline;
  if (!read.lie) {
    timeline.open_costs = [over_time = model.over_time, data = model.data,
                           flipped = with_flipped_labels(attack, model, read.agents)](
                              const Streams& of_run, bool is_flipped) {
      return over_time(of_run, is_flipped ? flipped : data);
    };
  }
  if (read.agents.empty()) return;
  std::vector<Timeline::Turn> lies;
  for (const AgentIndex agent : read.agents) {
    if (read.from > 0) lies.push_back({read.from, Timeline::Turn::Kind::kLies, agent});
  }
  timeline.turns.insert(
      std::ranges::find_if(timeline.turns, [&](const auto& turn) { return turn.time > read.from; }),
      lies.begin(), lies.end());
  timeline.adversary = std::move(read);
}

void note_unusual_victim(const Node& algorithm, const AlgorithmType& type, const Model& model,
                         Remarks& remarks) {
  const std::optional<Adversary>& adversary = model.network.timeline.adversary;
  if (!adversary || !adversary->lie || !type.is_built_in || type.sends_only_x) return;
  remarks.notes.push_back(algorithm.located(
      algorithm.type() +
      (declares(type.declaration, "server")
           ? "'s clients send changes and not their x, so the attack goes by the honest changes"
           : " sends more or other than its x, which attacks are meant for; all is replaced")));
}

}  // namespace gossipsim
