#include "sim/measures/target_watch.hpp"

#include <algorithm>
#include <utility>

namespace gossipsim {

TargetWatch::TargetWatch(const Process& process, TargetRule rule, std::uint64_t look_interval,
                         Hooks hooks)
    : process_(process),
      rule_(std::move(rule)),
      look_interval_(look_interval),
      hooks_(std::move(hooks)) {}

std::optional<Ending> TargetWatch::check() {
  if (!hooks_.can_afford_look() || (wait_ && is_within(*wait_->target))) return std::nullopt;
  wait_.reset();
  const Target* target = first_met();
  if (rule_.must_last) {
    if (std::exchange(is_lasting_, target != nullptr) != (target != nullptr)) hooks_.on_turn();
    return std::nullopt;
  }
  if (target == nullptr) return std::nullopt;
  if (needs_no_wait()) return target->key;
  const double held = hooks_.snap(process_.now() * (1 + rule_.hold));
  wait_ = {target, std::max(process_.landing_time(), held), next_look()};
  hooks_.on_wait();
  return std::nullopt;
}

std::optional<Ending> TargetWatch::after(Pause pause) {
  if (!wait_) return std::nullopt;
  const bool is_over = pause == Pause::kTime && process_.now() >= wait_->until;
  if (!is_over && process_.counters().dispatches < wait_->next_look) return std::nullopt;
  wait_->next_look = next_look();
  const Target& target = *wait_->target;
  const bool is_last_look = is_over || process_.is_idle();
  if (!is_last_look && !hooks_.can_afford_look()) return std::nullopt;
  if (!(is_last_look ? is_met(target) : is_within(target))) wait_.reset();
  return wait_ && is_last_look ? std::optional(target.key) : std::nullopt;
}

std::optional<Ending> TargetWatch::at_end() {
  const Target* target = rule_.must_last || needs_no_wait() ? first_met() : nullptr;
  return target != nullptr ? std::optional(target->key) : std::nullopt;
}

void TargetWatch::narrow(Limits& limits) const {
  if (!wait_) return;
  limits.time = std::min(limits.time, wait_->until);
  limits.dispatches = std::min(limits.dispatches, wait_->next_look);
}

bool TargetWatch::is_met(const Target& target) {
  if (!is_within(target)) return false;
  const auto needs_optimum = [](const Bound& bound) { return bound.measure.needs_optimum(); };
  if (rule_.least_gap == -kInfinity || std::ranges::none_of(target.bounds, needs_optimum))
    return true;
  rule_.is_reference_wrong = hooks_.read(gap_, kInfinity) < rule_.least_gap;
  return !rule_.is_reference_wrong;
}

bool TargetWatch::is_within(const Target& target) {
  for (const Bound& bound : target.bounds) {
    const Column& measure = bound.measure;
    if (measure.needs_optimum() && rule_.is_reference_wrong) return false;
    const double value = hooks_.read(measure, bound.value);
    if (measure.needs_optimum() && value < rule_.least_gap) {
      rule_.is_reference_wrong = true;
      return false;
    }
    if (!bound.is_met_by(value)) return false;
  }
  return true;
}

const Target* TargetWatch::first_met() {
  if (process_.now() < rule_.not_before) return nullptr;
  for (const Target& target : rule_.targets) {
    if (is_met(target)) return &target;
  }
  return nullptr;
}

bool TargetWatch::needs_no_wait() const {
  return !rule_.waits || process_.is_idle() ||
         (rule_.hold == 0 && process_.counters().in_flight == 0 &&
          process_.landing_time() <= process_.now());
}

}  // namespace gossipsim
