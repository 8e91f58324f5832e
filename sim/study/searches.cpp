#include "sim/study/searches.hpp"

#include <algorithm>
#include <utility>

namespace gossipsim {

SearchList::SearchList(const Plan& plan, const Shard& shard) {
  const RunOrder order = plan.order();
  for (const PointFacts& point : plan.points) {
    for (const AlgorithmFacts& algorithm : point.algorithms) {
      if (!algorithm.tuning) continue;
      const Search& search = algorithm.tuning->search;
      if (order.shard_of({search.point, search.algorithm}, shard.count) == shard.index)
        searches_.push_back(search);
    }
  }
}

std::optional<Search> SearchList::next() {
  const std::lock_guard lock(mutex_);
  while (position_ < searches_.size()) {
    if (const Search& search = searches_[position_++]; !search.choice) return search;
  }
  return std::nullopt;
}

void SearchList::save(const Search& search) {
  const std::lock_guard lock(mutex_);
  if (Search* kept = find(search.point, search.algorithm)) *kept = search;
}

std::size_t SearchList::unfinished() const {
  return std::ranges::count_if(searches_, [](const Search& search) { return !search.choice; });
}

Search* SearchList::find(std::uint32_t point, std::uint32_t algorithm) {
  const auto case_of = [](const Search& search) {
    return std::pair(search.point, search.algorithm);
  };
  const auto found = std::ranges::lower_bound(searches_, std::pair(point, algorithm), {}, case_of);
  return found != searches_.end() && case_of(*found) == std::pair(point, algorithm) ? &*found
                                                                                    : nullptr;
}

}  // namespace gossipsim
