#include "sim/engine/neighbor_picker.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>

namespace gossipsim {

namespace {

// An aware agent chooses an arc with its weight over that of all that are present.
std::vector<double> shares_among_present(const Graph& graph, const Network& network) {
  struct Chooser {
    std::uint32_t arcs = 0;
    double weight = 0;
    double since = 0;
    double integral = 0;  // Of 1/weight, over time.
  };
  const Schedule& schedule = *graph.schedule();
  const double length = schedule.cycle().length;
  std::vector<Chooser> choosers(graph.agents());
  std::vector<double> shares(graph.arcs());
  std::vector<bool> is_present(graph.arcs());
  const auto set = [&](ArcIndex arc, double time, bool present) {
    if (is_present[arc] == present) return;
    is_present[arc] = present;
    Chooser& chooser = choosers[graph.source(arc)];
    if (chooser.arcs > 0) chooser.integral += (time - chooser.since) / length / chooser.weight;
    chooser.since = time;
    const double gained = (present ? 1 : -1) * selection_weight(graph, network, arc);
    shares[arc] -= gained * chooser.integral;
    present ? ++chooser.arcs : --chooser.arcs;
    chooser.weight = chooser.arcs > 0 ? chooser.weight + gained : 0;
  };
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc)
    set(arc, 0, schedule.is_present(graph.link_of(arc), 0));
  for (const auto [time, link, appears] : schedule.changes()) {
    set(link, time, appears);
    if (!graph.is_directed()) set(graph.reverse(link), time, appears);
  }
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) set(arc, length, false);
  return shares;
}

}  // namespace

double selection_weight(const Graph& graph, const Network& network, ArcIndex arc) {
  if (!graph.carries(arc)) return 0;
  if (network.selection == Selection::kWeighted) return graph.weights()[arc];
  if (network.selection == Selection::kFastest) return network.fastest_shares[arc];
  if (network.selection != Selection::kMetropolis) return 1;
  return 1.0 / std::max(graph.degree(graph.source(arc)), graph.degree(graph.target(arc)));
}

std::vector<double> selection_shares(const Graph& graph, const Network& network, AgentIndex agent) {
  std::vector<double> shares(graph.degree(agent));
  for (std::size_t link = 0; link < shares.size(); ++link)
    shares[link] = selection_weight(graph, network, graph.first_arc(agent) + link);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

std::vector<double> shares_by_arc(const Graph& graph, const Network& network) {
  if (graph.changes_in_time() && network.aware) return shares_among_present(graph, network);
  std::vector<double> shares;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const std::vector<double> own = selection_shares(graph, network, agent);
    shares.insert(shares.end(), own.begin(), own.end());
  }
  for (ArcIndex arc = 0; graph.changes_in_time() && arc < graph.arcs(); ++arc)
    shares[arc] *= graph.presence(arc);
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
