#include "sim/engine/timers.hpp"

#include <limits>

namespace gossipsim {
namespace {

constexpr int kLeastTag = std::numeric_limits<int>::min();

}  // namespace

void Timers::set(const Timer& timer, double time) {
  cancel(timer.agent, timer.tag);
  const Due due{time, set_so_far_++};
  queue_.emplace(due, timer);
  due_.emplace(std::pair(timer.agent, timer.tag), due);
  review();
}

void Timers::review() {
  next_time_ = queue_.empty() ? kInfinity : queue_.begin()->first.first;
  has_suspended_ = !queue_.empty() && queue_.rbegin()->first.first == kInfinity;
}

void Timers::cancel(AgentIndex agent, int tag) {
  if (const auto entry = due_.extract({agent, tag})) queue_.erase(entry.mapped());
  review();
}

void Timers::cancel_all(AgentIndex agent) {
  auto entry = due_.lower_bound({agent, kLeastTag});
  for (; entry != due_.end() && entry->first.first == agent; entry = due_.erase(entry))
    queue_.erase(entry->second);
  review();
}

Timers::Timer Timers::pop() {
  const Timer timer = queue_.begin()->second;
  cancel(timer.agent, timer.tag);
  return timer;
}

void Timers::set_suspended(AgentIndex agent, double now) {
  std::map<Due, int> suspended;
  auto entry = due_.lower_bound({agent, kLeastTag});
  for (; entry != due_.end() && entry->first.first == agent; ++entry) {
    if (entry->second.first == kInfinity) suspended.emplace(entry->second, entry->first.second);
  }
  for (const auto& [due, tag] : suspended) set({agent, tag}, now);
}

}  // namespace gossipsim
