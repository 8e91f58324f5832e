#include "sim/engine/channel.hpp"

#include <algorithm>
#include <functional>

namespace gossipsim {

Channel::Channel(const Graph& graph, const Network& network, const Streams& streams)
    : common_{DelaySampler(network.law.delay), network.law.loss},
      delay_rng_(streams.open(Purpose::kDelay)),
      loss_rng_(streams.open(Purpose::kLoss)),
      lattice_(network.lattice),
      links_differ_(network.fifo || (lattice_ && network.law.delay.mean > 0) ||
                    !network.overrides.empty() || network.law.loss.mean_burst_length ||
                    network.law.delay.kind == DelayLaw::Kind::kPerArc),
      sent_(network.messages.empty() ? 0 : graph.arcs()),
      script_(network.messages) {
  if (!links_differ_) return;
  bursts_.resize(graph.arcs(), Burst::kUnused);
  if (network.fifo) last_arrivals_.resize(graph.arcs());
  if (!network.overrides.empty()) samplers_.resize(graph.arcs(), &common_);
  overrides_.reserve(network.overrides.size());
  for (const LinkOverride& link : network.overrides) {
    overrides_.push_back({DelaySampler(link.delay ? *link.delay : network.law.delay),
                          link.loss.value_or(common_.loss)});
    samplers_[link.arc] = samplers_[graph.reverse(link.arc)] = &overrides_.back();
  }
}

void Channel::draw_ahead() {
  next_ = 0;
  fill_by_law(delays_, delay_rng_, common_.delay.law());
  if (common_.loss.probability > 0) fill_chances(losses_, loss_rng_, common_.loss.probability);
}

double Channel::arrival_after(ArcIndex arc, double now, double delay) {
  const double arrival = lattice_ ? std::max(now, lattice_->snap(now + delay)) : now + delay;
  if (last_arrivals_.empty()) return arrival;
  return last_arrivals_[arc] = std::max(arrival, last_arrivals_[arc]);
}

Channel::Fate Channel::transmit_by_link(ArcIndex arc, double now) {
  Sampler& sampler = samplers_.empty() ? common_ : *samplers_[arc];
  const DelayLaw& law = sampler.delay.law();
  const bool fixed = law.kind == DelayLaw::Kind::kPerArc;
  const double arrival =
      arrival_after(arc, now, fixed ? law.per_arc[arc] : sampler.delay.draw(delay_rng_));
  return {arrival, sampler.loss.mean_burst_length ? draw_burst_loss(arc, sampler.loss)
                                                  : loss_rng_.chance(sampler.loss.probability)};
}

// The laws are drawn all the same, so that no other message's fate changes.
Channel::Fate Channel::follow_script(ArcIndex arc, double now) {
  const double last_arrival = last_arrivals_.empty() ? 0 : last_arrivals_[arc];
  const Fate drawn = transmit(arc, now);
  const auto [first, last] =
      std::equal_range(script_.begin(), script_.end(), ScriptedMessage{arc, ++sent_[arc]},
                       std::mem_fn(&ScriptedMessage::comes_before));
  if (first == last) return drawn;
  if (!first->delay) return {drawn.arrival, true};
  if (!last_arrivals_.empty()) last_arrivals_[arc] = last_arrival;
  return {arrival_after(arc, now, *first->delay), false};
}

// Gilbert's two-state chain, one step per message, started from its stationary law.
bool Channel::draw_burst_loss(ArcIndex arc, const LossLaw& law) {
  const double recovery = 1 / *law.mean_burst_length;
  double chance = law.probability;
  if (chance < 1 && bursts_[arc] == Burst::kLosing) chance = 1 - recovery;
  if (chance < 1 && bursts_[arc] == Burst::kClear) chance = recovery * chance / (1 - chance);
  bursts_[arc] = loss_rng_.chance(chance) ? Burst::kLosing : Burst::kClear;
  return bursts_[arc] == Burst::kLosing;
}

}  // namespace gossipsim
