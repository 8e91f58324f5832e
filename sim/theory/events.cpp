#include "sim/theory/events.hpp"

#include <algorithm>
#include <iterator>

#include "sim/theory/beyond_theory.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostEvents = 8000;

}  // namespace

Events::Events() { id_of({}); }

Events::Id Events::id_of(const Outcomes& outcomes) {
  const auto [place, is_new] = ids_.try_emplace(outcomes, events_.size());
  if (!is_new) return place->second;
  if (events_.size() == kMostEvents) {
    throw BeyondTheory(
        "Poisson clocks, or fewer agents and links: here one tick can go too many ways");
  }
  events_.push_back(outcomes);
  double& chance = chances_.emplace_back(1);
  for (const auto& [draw, outcome] : outcomes) chance *= draws_[draw][outcome];
  return place->second;
}

std::vector<Events::Id> Events::draw(const std::vector<double>& chances) {
  const auto draw = static_cast<std::uint32_t>(draws_.size());
  draws_.push_back(chances);
  std::vector<Id> outcomes;
  for (std::uint32_t outcome = 0; outcome < chances.size(); ++outcome)
    outcomes.push_back(chances[outcome] == 1 ? kCertain : id_of({{draw, outcome}}));
  return outcomes;
}

std::optional<Events::Id> Events::both(Id a, Id b) {
  if (a == kCertain || b == kCertain) return a + b;
  if (lift(a, b) == 0) return std::nullopt;
  Outcomes outcomes;
  std::set_union(events_[a].begin(), events_[a].end(), events_[b].begin(), events_[b].end(),
                 std::back_inserter(outcomes));
  return id_of(outcomes);
}

double Events::lift(Id a, Id b) const {
  double lift = 1;
  auto other = events_[b].begin();
  for (const auto& [draw, outcome] : events_[a]) {
    while (other != events_[b].end() && other->first < draw) ++other;
    if (other == events_[b].end() || other->first != draw) continue;
    if (other->second != outcome) return 0;
    lift /= draws_[draw][outcome];
  }
  return lift;
}

}  // namespace gossipsim
