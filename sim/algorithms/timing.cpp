#include "sim/algorithms/timing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>

#include "sim/algorithms/delay_moments.hpp"

namespace gossipsim {

Timing::Timing(const Model& model, std::size_t vectors)
    : graph_(*model.graph),
      network_(model.network),
      problem_(model.problem.get()),
      options_(model.options),
      bits_(message_bits(0) + vectors * options_.compression.bits(model.objective->dimension())) {
  for (const LinkOverride& link : network_.overrides)
    overrides_[link.arc] = overrides_[graph_.reverse(link.arc)] = &link;
  for (const Fault& fault : network_.script)
    (fault.subject == Fault::Subject::kLink ? cut_links_ : crashed_agents_).insert(fault.index);
  for (const Timeline::Turn& turn : network_.timeline.turns) {
    if (turn.kind == Timeline::Turn::Kind::kLeaves) crashed_agents_.insert(turn.agent);
  }
  for (const ScriptedMessage& message : network_.messages) {
    if (!message.delay) losing_arcs_.insert(message.arc);
  }
  if (network_.clocks.kind == Clocks::Kind::kScript) {
    read_script();
    return;
  }
  const std::size_t count = network_.compute ? graph_.agents() : network_.clocks.values.size();
  for (AgentIndex agent = 0; agent < count; ++agent) rates_.push_back(working_rate(agent));
}

double Timing::step_time(AgentIndex agent) const {
  if (!network_.compute) return 0;
  const bool by_rows = network_.compute->per_row && problem_ != nullptr;
  std::size_t rows = by_rows ? std::max<std::size_t>(problem_->rows(agent), 1) : 1;
  if (options_.sampling) rows = std::min(rows, options_.sampling->batch);
  return network_.compute->mean(agent) * static_cast<double>(rows * options_.local_steps);
}

double Timing::working_rate(AgentIndex agent) const {
  const double step = step_time(agent);
  if (network_.clocks.kind == Clocks::Kind::kReady) {
    double sending = graph_.degree(agent) > 0 ? kInfinity : 0;
    for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc)
      sending = std::min(sending, sending_time(arc));
    return 1 / (step + sending);
  }
  const double rate = network_.clocks.rate(agent);
  if (step == 0) return rate;
  if (network_.clocks.kind == Clocks::Kind::kPoisson) return rate / (1 + rate * step);
  const double tick =
      network_.clocks.kind == Clocks::Kind::kPeriodic ? network_.clocks.value(agent) : 1;
  const double missed_ticks = std::ceil(step / tick * (1 - 1e-12)) - 1;
  return rate / (1 + rate * tick * missed_ticks);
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

double Timing::mean_rate() const {
  return std::accumulate(rates_.begin(), rates_.end(), 0.0) / static_cast<double>(rates_.size());
}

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

double Timing::bandwidth(ArcIndex arc) const {
  const LinkOverride* link = override_of(arc);
  return link != nullptr && link->bandwidth ? *link->bandwidth : network_.law.bandwidth;
}

double Timing::sending_time(ArcIndex arc, std::uint64_t bits) const {
  const double uplink = network_.uplinks.empty() ? kInfinity : network_.uplink(graph_.source(arc));
  return static_cast<double>(bits) / std::min(bandwidth(arc), uplink);
}

double Timing::flight(ArcIndex arc) const {
  const DelayLaw& law = delay_law(arc);
  if (law.kind == DelayLaw::Kind::kPerArc) return law.per_arc[arc];
  if (!network_.fifo || law.is_fixed()) return law.mean;
  return delay_in_order(law, rate(graph_.source(arc)) + rate(graph_.target(arc)));
}

const LossLaw& Timing::loss_law(ArcIndex arc) const {
  const LinkOverride* link = override_of(arc);
  return link != nullptr && link->loss ? *link->loss : network_.law.loss;
}

double Timing::loss(ArcIndex arc) const { return loss_law(arc).probability; }

double Timing::silence(ArcIndex arc) const {
  const double chance = std::min(loss(arc), 0.99);
  const double missed = chance * loss_law(arc).mean_burst_length.value_or(1 / (1 - chance));
  double time = missed / rate(graph_.source(arc));
  for (const std::optional<Spells>& spells : {network_.link_failures, network_.agent_failures})
    time += spells ? spells->mean_down * spells->down_share() : 0;
  if (graph_.changes_in_time()) time += graph_.schedule()->mean_absence(graph_.link_of(arc));
  return time;
}

double Timing::chance_to_outlast(ArcIndex arc) const {
  constexpr double kLeastChance = 1e-3;
  double chance =
      network_.link_failures ? std::exp(-delay(arc) / network_.link_failures->mean_up) : 1;
  if (graph_.changes_in_time()) {
    const Schedule& schedule = *graph_.schedule();
    const ArcIndex link = graph_.link_of(arc);
    // A link that is of no use brings no news to grow stale.
    if (const double usable = schedule.share(link, delay(arc)); usable > 0)
      chance *= usable / schedule.share(link);
  }
  return std::max(chance, kLeastChance);
}

bool Timing::can_lose(ArcIndex arc) const {
  return network_.link_failures || network_.agent_failures || loss(arc) > 0 ||
         graph_.changes_in_time() || cut_links_.contains(std::min(arc, graph_.reverse(arc))) ||
         crashed_agents_.contains(graph_.target(arc)) || losing_arcs_.contains(arc);
}

double Timing::lag(ArcIndex arc) const {
  const AgentIndex agent = graph_.source(arc);
  // Each end may be busy when the other's message comes.
  const double span = round_trip(arc) + 2 * (step_time(agent) + step_time(graph_.target(arc)));
  if (network_.clocks.kind == Clocks::Kind::kScript) return scripted_lag(agent, span);
  return rate(agent) * span + (network_.clocks.kind == Clocks::Kind::kPoisson ? 0 : 1);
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
