#include "core/graph/rate_pools.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace gossipsim {

RatePools::RatePools(const Graph& graph, std::span<const double> rates, double floor)
    : stretches_(graph.edges()),
      link_of_(graph.arcs()),
      floors_(graph.arcs()),
      shares_(graph.arcs()),
      proposed_(graph.arcs()),
      mobilities_(graph.arcs()) {
  const auto agents = static_cast<double>(graph.agents());
  double total = 0;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const double rate = rates.empty() ? 1 : rates[agent];
    const double even = 1.0 / graph.degree(agent);
    total += rate;
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      const AgentIndex peer = graph.target(arc);
      if (agent < peer) {
        link_of_[arc] = link_of_[graph.reverse(arc)] = static_cast<ArcIndex>(links_.size());
        links_.push_back({agent, peer, 0});
      }
      floors_[arc] = floor * rate / graph.degree(agent);
      // In one pool a link's two arcs start equal, and so stay equal.
      shares_[arc] = rates.empty() ? (even + 1.0 / graph.degree(peer)) / (2 * agents) : even;
    }
    if (!rates.empty() && rate > 0) {
      pools_.push_back({graph.first_arc(agent), graph.end_arc(agent), (1 - floor) * rate});
    }
  }
  if (rates.empty()) {
    pools_.push_back({0, static_cast<ArcIndex>(graph.arcs()), (1 - floor) * agents});
  }
  // From the corners of a regular simplex, which dense graphs need and few dimensions cannot hold.
  bound_ = 2 * total / (agents - 1);
}

std::vector<double> RatePools::arc_rates() const {
  std::vector<double> rates = floors_;
  for (const Pool& pool : pools_) {
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) rates[arc] += pool.rate * shares_[arc];
  }
  return rates;
}

std::vector<WeightedLink> RatePools::begin_round(const Embedding& points, double stiffness) {
  link_stretches(links_, points, stretches_);
  std::vector<WeightedLink> hessian = links_;
  for (WeightedLink& link : hessian) link.weight = 0;
  const std::vector<double> rates = arc_rates();
  double quotient = 0;
  for (ArcIndex arc = 0; arc < rates.size(); ++arc) {
    hessian[link_of_[arc]].weight += rates[arc];
    quotient += rates[arc] * stretches_[link_of_[arc]];
  }
  for (const Pool& pool : pools_) {
    // Stretches differ by decades between pools, so each is measured against its own. A pool that
    // adds next to nothing to the quotient would then be needlessly stiff.
    double usual = 1e-3 * quotient / (pool.rate * static_cast<double>(pools_.size()));
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
      usual += shares_[arc] * stretches_[link_of_[arc]];
    }
    // A bottleneck must not drain all the other arcs in one round.
    usual = std::max(usual, 0.1 * longest_stretch(pool));
    // Shares move in proportion to their size, but an unused arc must be able to return.
    const double least = 0.3 / (pool.end - pool.first);
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
      mobilities_[arc] = stiffness * (shares_[arc] + least) / usual;
      // Unused links count a little, since they may come into use, and must connect the graph.
      const double engaged = shares_[arc] > 0 ? 1 : 0.1;
      hessian[link_of_[arc]].weight +=
          pool.rate * engaged * (0.1 * least + 0.5 * mobilities_[arc] * stretches_[link_of_[arc]]);
    }
  }
  return hessian;
}

double RatePools::longest_stretch(const Pool& pool) const {
  double longest = 0;
  for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
    longest = std::max(longest, stretches_[link_of_[arc]]);
  }
  return longest;
}

// Projects onto the simplex by Michelot's method: the level rises as arcs drop out. Stretches are
// measured from the longest, to avoid cancellation. Returns the penalty.
double RatePools::propose_shares(const Pool& pool, double longest) {
  const auto wish = [&](ArcIndex arc) {
    return shares_[arc] + mobilities_[arc] * (stretches_[link_of_[arc]] - longest);
  };
  for (ArcIndex arc = pool.first; arc < pool.end; ++arc) proposed_[arc] = wish(arc);
  double level = -kInfinity;
  for (;;) {
    double sum = 0;
    double mobility = 0;
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
      const double used = proposed_[arc] > level * mobilities_[arc];
      sum += used * proposed_[arc];
      mobility += used * mobilities_[arc];
    }
    const double next = (sum - 1) / mobility;
    if (!(next > level)) break;
    level = next;
  }
  double penalty = 0;
  for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
    proposed_[arc] = std::max(0.0, proposed_[arc] - level * mobilities_[arc]);
    const double move = proposed_[arc] - shares_[arc];
    penalty += move * move / mobilities_[arc];
  }
  return 0.5 * pool.rate * penalty;
}

double RatePools::cost(const Embedding& points, Embedding& gradient) {
  link_stretches(links_, points, stretches_);
  for (WeightedLink& link : links_) link.weight = 0;
  // No rates give these points a higher quotient than if each pool goes to its longest link.
  double highest = 0;
  for (ArcIndex arc = 0; arc < floors_.size(); ++arc) {
    links_[link_of_[arc]].weight += floors_[arc];
    highest += floors_[arc] * stretches_[link_of_[arc]];
  }
  double penalty = 0;
  for (const Pool& pool : pools_) {
    const double longest = longest_stretch(pool);
    highest += pool.rate * longest;
    penalty += propose_shares(pool, longest);
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
      links_[link_of_[arc]].weight += pool.rate * proposed_[arc];
    }
  }
  const double quotient = rayleigh_quotient(links_, points, gradient);
  // Points that are not numbers fail this test.
  if (quotient > 0) bound_ = std::min(bound_, highest);
  return quotient - penalty;
}

double RatePools::end_round(const Embedding& points) {
  Embedding gradient;
  cost(points, gradient);
  for (const Pool& pool : pools_) {
    double sum = 0;
    const double slight = 0.1 / (pool.end - pool.first);
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) {
      // A slight share that would be gone in a few more such rounds goes now, and leaves no dust.
      if (proposed_[arc] < slight && proposed_[arc] < 0.7 * shares_[arc]) proposed_[arc] = 0;
      sum += proposed_[arc];
    }
    for (ArcIndex arc = pool.first; arc < pool.end; ++arc) shares_[arc] = proposed_[arc] / sum;
  }
  return rayleigh_quotient(links_, points, gradient);
}

}  // namespace gossipsim
