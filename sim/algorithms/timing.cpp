#include "sim/algorithms/timing.hpp"

#include <algorithm>
#include <cstddef>

#include "sim/algorithms/delay_moments.hpp"

namespace gossipsim {

Timing::Timing(const Graph& graph, const Network& network) : graph_(graph), network_(network) {
  for (const LinkOverride& link : network.overrides)
    overrides_[link.arc] = overrides_[graph.reverse(link.arc)] = &link;
  for (const Fault& fault : network.script)
    (fault.subject == Fault::Subject::kLink ? cut_links_ : crashed_agents_).insert(fault.index);
  if (network.clocks.kind == Clocks::Kind::kScript) {
    read_script();
    return;
  }
  for (AgentIndex agent = 0; agent < network.clocks.values.size(); ++agent)
    rates_.push_back(network.clocks.rate(agent));
}

void Timing::read_script() {
  scripted_times_.resize(graph_.agents());
  double last = -kInfinity;
  for (const Wakeup& wakeup : network_.clocks.script) {
    scripted_times_[wakeup.agent].push_back(wakeup.time);
    least_scripted_gap_ = std::min(least_scripted_gap_, wakeup.time - last);
    last = wakeup.time;
  }
  for (const std::vector<double>& times : scripted_times_)
    rates_.push_back(static_cast<double>(times.size()) / (last > 0 ? last : 1));
}

double Timing::greatest_rate() const { return std::ranges::max(rates_); }

double Timing::least_rate() const {
  double least = greatest_rate();
  for (const double rate : rates_) least = rate > 0 ? std::min(least, rate) : least;
  return least;
}

const LinkOverride* Timing::override_of(ArcIndex arc) const {
  const auto found = overrides_.find(arc);
  return found == overrides_.end() ? nullptr : found->second;
}

const DelayLaw& Timing::delay_law(ArcIndex arc) const {
  const LinkOverride* link = override_of(arc);
  return link != nullptr && link->delay ? *link->delay : network_.law.delay;
}

double Timing::delay(ArcIndex arc) const {
  const DelayLaw& law = delay_law(arc);
  if (law.kind == DelayLaw::Kind::kPerArc) return law.per_arc[arc];
  if (!network_.fifo || law.is_fixed()) return law.mean;
  return delay_in_order(law, rate(graph_.source(arc)) + rate(graph_.target(arc)));
}

double Timing::loss(ArcIndex arc) const {
  const LinkOverride* link = override_of(arc);
  return (link != nullptr && link->loss ? *link->loss : network_.law.loss).probability;
}

bool Timing::can_lose(ArcIndex arc) const {
  return network_.link_failures || network_.agent_failures || loss(arc) > 0 ||
         cut_links_.contains(std::min(arc, graph_.reverse(arc))) ||
         crashed_agents_.contains(graph_.target(arc));
}

double Timing::lag(ArcIndex arc) const {
  const AgentIndex agent = graph_.source(arc);
  if (network_.clocks.kind == Clocks::Kind::kScript) return scripted_lag(agent, round_trip(arc));
  return rate(agent) * round_trip(arc) + (network_.clocks.kind == Clocks::Kind::kPoisson ? 0 : 1);
}

// A script may come in bursts, so its densest stretch counts.
double Timing::scripted_lag(AgentIndex agent, double span) const {
  if (span < least_scripted_gap_) return 0;
  const std::vector<double>& times = scripted_times_[agent];
  std::size_t most = 1;
  for (std::size_t first = 0, last = 0; last < times.size(); ++last) {
    while (times[last] - times[first] > span) ++first;
    most = std::max(most, last - first + 1);
  }
  return static_cast<double>(most);
}

}  // namespace gossipsim
