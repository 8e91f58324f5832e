#include "core/graph/schedule.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <tuple>

namespace gossipsim {

Schedule::Schedule(std::vector<Entry> entries, std::size_t arcs, const Cycle& cycle)
    : cycle_(cycle), first_spell_(arcs + 1) {
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.link, a.spell.start) < std::tie(b.link, b.spell.start);
  });
  for (const auto& [link, spell] : entries) {
    // 0.7 + 0.1 falls short of 0.8, and such a gap would lose every message in flight.
    if (first_spell_[link + 1] > 0 && spell.start <= spells_.back().end * (1 + 1e-15)) {
      spells_.back().end = std::max(spells_.back().end, spell.end);
    } else {
      spells_.push_back(spell);
      ++first_spell_[link + 1];
    }
  }
  entries = std::vector<Entry>();
  std::partial_sum(first_spell_.begin(), first_spell_.end(), first_spell_.begin());

  changes_.reserve(2 * spells_.size());
  for (ArcIndex link = 0; link < arcs; ++link) list_changes(link);
  std::sort(changes_.begin(), changes_.end(), [](const Change& a, const Change& b) {
    return std::tie(a.time, a.appears, a.link) < std::tie(b.time, b.appears, b.link);
  });
}

void Schedule::list_changes(ArcIndex link) {
  const std::span<const Spell> own = spells(link);
  if (own.empty()) return;
  const bool comes_again = cycle_.repeats && own.front().start == 0;
  for (const auto [start, end] : own) {
    if (start > 0) changes_.push_back({start, link, true});
    if (end < cycle_.length || !comes_again) changes_.push_back({end, link, false});
  }
  if (comes_again && own.back().end < cycle_.length)
    changes_.push_back({cycle_.length, link, true});
}

bool Schedule::is_present(ArcIndex link, double time) const {
  const std::span<const Spell> own = spells(link);
  const auto later = std::partition_point(
      own.begin(), own.end(), [time](const Spell& spell) { return spell.start <= time; });
  return later != own.begin() && time < std::prev(later)->end;
}

double Schedule::share(ArcIndex link, double longer) const {
  const std::span<const Spell> own = spells(link);
  double total = 0;
  for (const auto [start, end] : own) {
    const bool goes_on = cycle_.repeats && end == cycle_.length && own.front().start == 0;
    if (goes_on && start == 0) return 1;
    const double lasts = end - start + (goes_on ? own.front().end : 0);
    total += std::clamp(lasts - longer, 0.0, end - start);
  }
  return total / cycle_.length;
}

double Schedule::mean_absence(ArcIndex link) const {
  const std::span<const Spell> own = spells(link);
  double left_at = own.empty() ? 0 : own.back().end - cycle_.length;
  double mean = 0;
  for (const auto [start, end] : own) {
    mean += (start - left_at) / cycle_.length * (start - left_at) / 2;
    left_at = end;
  }
  return mean;
}

}  // namespace gossipsim
