#include "sim/engine/faults.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sim/engine/process.hpp"

namespace gossipsim {
namespace {

std::vector<std::uint32_t> all_links(const Graph& graph) {
  std::vector<std::uint32_t> links;
  links.reserve(graph.edges());
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    if (arc < graph.reverse(arc)) links.push_back(arc);
  }
  return links;
}

}  // namespace

RandomFailures::RandomFailures(Fault::Subject subject, std::vector<std::uint32_t> indices,
                               const Spells& spells, const Rng& rng)
    : indices_(std::move(indices)),
      failure_rate_(1 / spells.mean_up),
      repair_rate_(1 / spells.mean_down),
      rng_(rng),
      next_{0, subject, 0, false} {
  advance();
}

void RandomFailures::advance() {
  if (next_gap_ == kBatchSize) {
    fill_exponential(gaps_, rng_, 1);
    next_gap_ = 0;
  }
  const std::size_t up = indices_.size() - down_;
  const double failing = failure_rate_ * static_cast<double>(up);
  const double total = failing + repair_rate_ * static_cast<double>(down_);
  next_.time += gaps_[next_gap_++] / total;
  next_.down = down_ == 0 || rng_.uniform() * total < failing;
  const std::size_t chosen = next_.down ? down_ + rng_.below(up) : rng_.below(down_);
  next_.index = indices_[chosen];
  std::swap(indices_[chosen], indices_[next_.down ? down_++ : --down_]);
}

LinkChanges::LinkChanges(const Graph& graph, const Network& network)
    : schedule_(graph.changes_in_time() ? graph.schedule() : nullptr), network_(network) {
  advance();
}

void LinkChanges::advance() {
  if (schedule_ != nullptr && schedule_->cycle().repeats && place_ == schedule_->changes().size()) {
    place_ = 0;
    ++cycles_;
  }
  if (schedule_ == nullptr || place_ == schedule_->changes().size()) {
    next_.time = kInfinity;
    return;
  }
  const Schedule::Change& change = schedule_->changes()[place_++];
  const double time = network_.snap(cycles_ * schedule_->cycle().length + change.time);
  next_ = {std::max(time, next_.time), Fault::Subject::kPresence, change.link, !change.appears};
}

Faults::Faults(const Graph& graph, const Network& network, const Streams& streams)
    : graph_(graph),
      network_(network),
      script_(network.script),
      changes_(graph, network),
      roster_(network.timeline, graph.agents()) {
  const bool changes_members = network.timeline.changes_members();
  if (network.link_failures && graph.edges() > 0) {
    random_.emplace_back(Fault::Subject::kLink, all_links(graph), *network.link_failures,
                         streams.open(Purpose::kLinkFailures));
  }
  if (network.agent_failures) {
    std::vector<std::uint32_t> agents(graph.agents());
    std::iota(agents.begin(), agents.end(), 0);
    random_.emplace_back(Fault::Subject::kAgent, std::move(agents), *network.agent_failures,
                         streams.open(Purpose::kAgentFailures));
  }
  if (network.link_failures || !script_.empty() || graph.changes_in_time() || changes_members) {
    arc_holds_.resize(graph.arcs());
    first_safe_message_.resize(graph.arcs());
  }
  for (ArcIndex arc = 0; graph.changes_in_time() && arc < graph.arcs(); ++arc)
    hold_arc(arc, kByAbsence, !graph.schedule()->is_present(graph.link_of(arc), 0), 0);
  if (network.agent_failures || !script_.empty() || changes_members)
    agent_holds_.resize(graph.agents());
  for (AgentIndex agent = 0; changes_members && agent < graph.agents(); ++agent)
    neighbors_.push_back(graph.degree(agent));
  for (const AgentIndex agent : network.timeline.absent_at_first) follow_roster(agent, 0);
  possible_ = !random_.empty() || !script_.empty() || graph.changes_in_time() || changes_members;
  find_next_time();
}

std::optional<Fault> Faults::pop(std::uint64_t next_message) {
  if (roster_.next_time() == next_time_) return take_turn(next_message);
  if (network_.end_of_period(period_) == next_time_) {
    const Fault change{next_time_, Fault::Subject::kCosts, 0, false};
    ++period_;
    find_next_time();
    return change;
  }
  if (const Fault change = changes_.next(); change.time == next_time_) {
    changes_.advance();
    find_next_time();
    hold_arc(change.index, kByAbsence, change.down, next_message);
    if (!graph_.is_directed())
      hold_arc(graph_.reverse(change.index), kByAbsence, change.down, next_message);
    return change;
  }
  const auto source = std::ranges::find_if(
      random_, [this](const RandomFailures& random) { return random.next().time == next_time_; });
  const bool by_chance = source != random_.end();
  const Fault fault = by_chance ? source->next() : script_[next_in_script_++];
  if (by_chance) source->advance();
  find_next_time();
  if (!apply(fault, by_chance ? kByChance : kByScript, next_message)) return std::nullopt;
  return fault;
}

Fault Faults::take_turn(std::uint64_t next_message) {
  using Kind = Timeline::Turn::Kind;
  const auto [time, kind, agent] = roster_.take_turn();
  find_next_time();
  if (kind == Kind::kLies) return {time, Fault::Subject::kHonesty, agent, true};
  follow_roster(agent, next_message);
  return {time, Fault::Subject::kMember, agent, kind == Kind::kLeaves};
}

void Faults::follow_roster(AgentIndex agent, std::uint64_t next_message) {
  std::uint8_t& holds = agent_holds_[agent];
  holds = roster_.is_absent(agent) ? holds | kByLeaving : holds & ~kByLeaving;
  for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc) {
    const bool is_gone = roster_.is_absent(agent) || roster_.is_absent(graph_.target(arc));
    if (is_gone != has_both_ends(arc)) continue;
    for (const ArcIndex way : {arc, graph_.reverse(arc)}) {
      hold_arc(way, kByLeaving, is_gone, next_message);
      neighbors_[graph_.source(way)] += is_gone ? -1 : 1;
    }
  }
}

// A failure is reported even while its subject is absent, so that a trace tells the two apart.
bool Faults::apply(const Fault& fault, Hold hold, std::uint64_t next_message) {
  if (fault.subject == Fault::Subject::kAgent) {
    std::uint8_t& holds = agent_holds_[fault.index];
    const bool was_down = (holds & ~kByLeaving) != 0;
    holds = fault.down ? holds | hold : holds & ~hold;
    return was_down != ((holds & ~kByLeaving) != 0);
  }
  const auto has_failed = [&] { return (arc_holds_[fault.index] & (kByChance | kByScript)) != 0; };
  const bool had_failed = has_failed();
  hold_arc(fault.index, hold, fault.down, next_message);
  hold_arc(graph_.reverse(fault.index), hold, fault.down, next_message);
  return had_failed != has_failed();
}

void Faults::hold_arc(ArcIndex arc, Hold hold, bool down, std::uint64_t next_message) {
  std::uint8_t& holds = arc_holds_[arc];
  const bool was_down = holds != 0;
  holds = down ? holds | hold : holds & ~hold;
  if (was_down != (holds != 0))
    first_safe_message_[graph_.reverse(arc)] = down ? kUnlimited : next_message;
}

void Faults::find_next_time() {
  next_time_ = next_in_script_ < script_.size() ? script_[next_in_script_].time : kInfinity;
  next_time_ = std::min(
      {next_time_, changes_.next().time, roster_.next_time(), network_.end_of_period(period_)});
  for (const RandomFailures& random : random_)
    next_time_ = std::min(next_time_, random.next().time);
}

}  // namespace gossipsim
