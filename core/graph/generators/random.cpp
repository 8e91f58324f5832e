// The three classic models of random graphs.

#include <cstddef>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "core/graph/generators.hpp"
#include "core/graph/generators/draft.hpp"
#include "core/graph/generators/edge_set.hpp"

namespace gossipsim::generate {
namespace {

void require_probability(std::string_view key, double value) {
  require(value >= 0 && value <= 1, key, value, "between 0 and 1");
}

// An agent that is joined to nearly all others keeps the edge.
void rewire_edge(Edge& edge, std::size_t agents, EdgeSet& present, Rng& rng) {
  constexpr int kAttempts = 32;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const Edge moved{edge.a, static_cast<AgentIndex>(rng.below(agents))};
    if (!present.admits(moved)) continue;
    present.erase(edge);
    present.insert(moved);
    edge = moved;
    return;
  }
}

}  // namespace

// Skips from one chosen pair to the next (Batagelj and Brandes) instead of trying each.
GraphDraft erdos_renyi(std::size_t agents, double probability, Rng& rng) {
  require_probability("probability", probability);
  GraphDraft draft = start_draft(agents, probability * pairs_among(agents));
  if (probability == 0) return draft;
  double lower = rng.geometric(probability);
  for (AgentIndex upper = 1; upper < agents; ++upper) {
    while (lower < upper) {
      draft.edges.push_back({static_cast<AgentIndex>(lower), upper});
      lower += 1 + rng.geometric(probability);
    }
    lower -= upper;
  }
  return draft;
}

GraphDraft small_world(std::size_t agents, std::size_t degree, double rewire, Rng& rng) {
  require(degree >= 2 && degree % 2 == 0, "degree", degree, "even and at least 2");
  require(degree < agents, "degree", degree, fmt::format("less than agents ({})", agents));
  require_probability("rewire", rewire);
  GraphDraft draft = start_draft(agents, 0.5 * agents * degree);
  for (AgentIndex agent = 0; agent < agents; ++agent) {
    for (std::size_t step = 1; step <= degree / 2; ++step) {
      draft.edges.push_back({agent, static_cast<AgentIndex>((agent + step) % agents)});
    }
  }
  EdgeSet present(draft.edges.size());
  for (const Edge edge : draft.edges) present.insert(edge);
  for (Edge& edge : draft.edges) {
    if (rng.chance(rewire)) rewire_edge(edge, agents, present, rng);
  }
  return draft;
}

GraphDraft scale_free(std::size_t agents, std::size_t attach, Rng& rng) {
  require(attach >= 1 && attach < agents, "attach", attach,
          fmt::format("at least 1 and less than agents ({})", agents));
  const std::size_t founders = attach + 1;
  GraphDraft draft =
      start_draft(agents, pairs_among(founders) + static_cast<double>(agents - founders) * attach);
  const GraphDraft clique = complete(founders);
  draft.edges.assign(clique.edges.begin(), clique.edges.end());
  std::vector<AgentIndex> last_chosen_by(agents);
  for (auto newcomer = static_cast<AgentIndex>(founders); newcomer < agents; ++newcomer) {
    const std::size_t earlier = draft.edges.size();
    while (draft.edges.size() < earlier + attach) {
      // An end of a uniform edge is an agent drawn in proportion to its degree.
      const std::size_t end = rng.below(2 * earlier);
      const AgentIndex chosen = end % 2 == 0 ? draft.edges[end / 2].a : draft.edges[end / 2].b;
      if (last_chosen_by[chosen] == newcomer) continue;
      last_chosen_by[chosen] = newcomer;
      draft.edges.push_back({chosen, newcomer});
    }
  }
  return draft;
}

}  // namespace gossipsim::generate
