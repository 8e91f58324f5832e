#include "sim/engine/neighbor_picker.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>

namespace gossipsim {

std::vector<double> selection_shares(const Graph& graph, const Network& network, AgentIndex agent) {
  const Selection selection = network.selection;
  std::vector<double> shares(graph.degree(agent), 1.0);
  for (std::size_t link = 0; link < shares.size(); ++link) {
    const ArcIndex arc = graph.first_arc(agent) + link;
    if (selection == Selection::kWeighted) shares[link] = graph.weights()[arc];
    if (selection == Selection::kFastest) shares[link] = network.fastest_shares[arc];
    if (selection == Selection::kMetropolis) {
      shares[link] = 1.0 / std::max(graph.degree(agent), graph.degree(graph.target(arc)));
    }
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

std::vector<double> shares_by_arc(const Graph& graph, const Network& network) {
  std::vector<double> shares;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const std::vector<double> own = selection_shares(graph, network, agent);
    shares.insert(shares.end(), own.begin(), own.end());
  }
  return shares;
}

std::vector<double> activation_rates(const Graph& graph, const Network& network) {
  std::vector<double> rates = shares_by_arc(graph, network);
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc)
    rates[arc] *= network.clocks.rate(graph.source(arc));
  return rates;
}

NeighborPicker::NeighborPicker(const Graph& graph, const Network& network, const Rng& rng)
    : graph_(graph), selection_(network.selection), rng_(rng) {
  if (selection_ == Selection::kRoundRobin) {
    next_in_turn_.resize(graph.agents());
  } else if (selection_ != Selection::kUniform && graph.arcs() > 0) {
    tables_.reserve(graph.arcs());
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      const auto table = make_alias_table(selection_shares(graph, network, agent));
      tables_.insert(tables_.end(), table.begin(), table.end());
    }
  }
}

inline std::uint32_t NeighborPicker::choose_link(AgentIndex agent, Rng& rng) {
  const std::uint32_t degree = graph_.degree(agent);
  if (selection_ == Selection::kUniform) return rng.below(degree);
  if (selection_ == Selection::kRoundRobin) {
    const std::uint32_t link = next_in_turn_[agent];
    next_in_turn_[agent] = (link + 1) % degree;
    return link;
  }
  return draw_index({&tables_[graph_.first_arc(agent)], degree}, rng);
}

ArcIndex NeighborPicker::choose(AgentIndex agent) {
  return graph_.degree(agent) > 0 ? graph_.first_arc(agent) + choose_link(agent, rng_) : kNoArc;
}

void NeighborPicker::choose(WakeupBatch& batch) {
  for (const Wakeup& wakeup : batch) graph_.prefetch_agent(wakeup.agent);
  Rng rng = rng_;
  for (Wakeup& wakeup : batch) {
    if (wakeup.arc == kNoArc && graph_.degree(wakeup.agent) > 0) {
      wakeup.arc = graph_.first_arc(wakeup.agent) + choose_link(wakeup.agent, rng);
    }
  }
  rng_ = rng;
}

}  // namespace gossipsim
