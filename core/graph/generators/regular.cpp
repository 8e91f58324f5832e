// Random regular graphs: pair the agents' link ends at random, then switch each loop or repeated
// pair with a sound edge. Close to uniform, and unlike redrawing it ends at every degree.

#include <cstddef>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/generators.hpp"
#include "core/graph/generators/draft.hpp"
#include "core/graph/generators/edge_set.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim::generate {
namespace {

// Turns the faulty a-b and a sound c-d into a-c and b-d.
bool switch_in(Edge faulty, std::vector<Edge>& edges, EdgeSet& present, Rng& rng) {
  constexpr int kAttempts = 1000;
  for (int attempt = 0; attempt < kAttempts && !edges.empty(); ++attempt) {
    Edge& sound = edges[rng.below(edges.size())];
    if (rng.chance(0.5)) std::swap(sound.a, sound.b);
    const Edge first{faulty.a, sound.a};
    const Edge second{faulty.b, sound.b};
    if (!present.admits(first) || !present.admits(second)) continue;
    present.erase(sound);
    present.insert(first);
    present.insert(second);
    sound = first;
    edges.push_back(second);
    return true;
  }
  return false;
}

// Fails only on tiny graphs, where a faulty pair can have no edge to switch with.
bool try_pairing(GraphDraft& draft, std::size_t degree, Rng& rng) {
  std::vector<AgentIndex> ends(draft.agents * degree);
  for (std::size_t i = 0; i < ends.size(); ++i) ends[i] = static_cast<AgentIndex>(i / degree);
  rng.shuffle(ends);
  EdgeSet present(ends.size() / 2);
  std::vector<Edge> faulty;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const Edge edge{ends[i], ends[i + 1]};
    if (present.admits(edge)) {
      present.insert(edge);
      draft.edges.push_back(edge);
    } else {
      faulty.push_back(edge);
    }
  }
  for (const Edge edge : faulty) {
    if (!switch_in(edge, draft.edges, present, rng)) return false;
  }
  return true;
}

void complement(GraphDraft& draft) {
  std::vector<bool> joined(draft.agents * draft.agents);
  for (const auto [a, b] : draft.edges) {
    joined[a * draft.agents + b] = true;
    joined[b * draft.agents + a] = true;
  }
  draft.edges.clear();
  for (AgentIndex a = 0; a < draft.agents; ++a) {
    for (AgentIndex b = a + 1; b < draft.agents; ++b) {
      if (!joined[a * draft.agents + b]) draft.edges.push_back({a, b});
    }
  }
}

GraphDraft shuffled_ring(std::size_t agents, Rng& rng) {
  GraphDraft draft = ring(agents);
  auto order = plain_order<AgentIndex>(agents);
  rng.shuffle(order);
  for (Edge& edge : draft.edges) edge = {order[edge.a], order[edge.b]};
  return draft;
}

}  // namespace

GraphDraft regular(std::size_t agents, std::size_t degree, Rng& rng) {
  require(degree < agents, "degree", degree, fmt::format("less than agents ({})", agents));
  require(agents % 2 == 0 || degree % 2 == 0, "degree", degree,
          fmt::format("even when agents ({}) is odd", agents));
  if (degree == 2) return shuffled_ring(agents, rng);
  GraphDraft draft = start_draft(agents, 0.5 * agents * degree);
  // Switches are easy to find only while at most half of all pairs are joined.
  const bool dense = 2 * degree >= agents;
  while (!try_pairing(draft, dense ? agents - 1 - degree : degree, rng)) draft.edges.clear();
  if (dense) complement(draft);
  return draft;
}

}  // namespace gossipsim::generate
