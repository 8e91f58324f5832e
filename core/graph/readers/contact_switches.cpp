#include "core/graph/readers/contact_switches.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

namespace gossipsim {
namespace {

// Contacts that overlap each have their own `down`. Otherwise a second `up` is only a repeat.
bool pairs_up(std::span<const LinkSwitch> switches) {
  std::int64_t open = 0;
  for (const LinkSwitch& next : switches) {
    open += next.up ? 1 : -1;
    if (open < 0) return false;
  }
  return open == 0;
}

std::size_t add_spells_of_link(std::span<const LinkSwitch> switches, double end,
                               GraphDraft& draft) {
  const bool overlaps_count = pairs_up(switches);
  std::size_t strays = 0;
  std::int64_t open = 0;
  double start = 0;
  const auto close_at = [&](double time) {
    draft.edges.push_back(switches[0].ends);
    draft.spells.push_back({start, time});
  };
  for (std::size_t at = 0; at < switches.size();) {
    const double time = switches[at].time;
    std::int64_t after = open;
    for (; at < switches.size() && switches[at].time == time; ++at)
      after += switches[at].up ? 1 : -1;
    if (open == 0) start = time;
    if (open == 0 && after < 0) ++strays;
    if (after <= 0 && (open > 0 || after == 0)) close_at(time);
    open = overlaps_count ? after : std::clamp<std::int64_t>(after, 0, 1);
  }
  if (open > 0) close_at(end);
  return strays;
}

}  // namespace

std::size_t add_switched_spells(std::vector<LinkSwitch> switches, double end, GraphDraft& draft) {
  for (LinkSwitch& each : switches) {
    if (each.ends.a > each.ends.b) std::swap(each.ends.a, each.ends.b);
  }
  std::sort(switches.begin(), switches.end(), [](const LinkSwitch& one, const LinkSwitch& other) {
    return std::tie(one.ends.a, one.ends.b, one.time, other.up) <
           std::tie(other.ends.a, other.ends.b, other.time, one.up);
  });
  std::size_t strays = 0;
  for (auto first = switches.begin(); first != switches.end();) {
    const auto last = std::find_if(first, switches.end(), [first](const LinkSwitch& other) {
      return other.ends.a != first->ends.a || other.ends.b != first->ends.b;
    });
    strays += add_spells_of_link({&*first, static_cast<std::size_t>(last - first)}, end, draft);
    first = last;
  }
  return strays;
}

}  // namespace gossipsim
