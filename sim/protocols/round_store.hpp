#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace gossipsim {

/// The last two rounds of one value, since a neighbour may be one behind or ahead. Round 0 is
/// known without a message: zero, unless it is `assume`d to be something else.
template <class Value>
class RoundStore {
 public:
  bool holds(std::uint64_t round) const { return rounds_[round % 2] == round; }
  const Value& operator[](std::uint64_t round) const { return values_[round % 2]; }
  void assume(const Value& value) { values_[0] = value; }

  /// Ignores a repeat, and a round that a later one has already replaced.
  void keep(std::uint64_t round, auto&& value) {
    if (round <= rounds_[round % 2]) return;
    rounds_[round % 2] = round;
    values_[round % 2] = std::forward<decltype(value)>(value);
  }

 private:
  std::array<Value, 2> values_{};
  std::array<std::uint64_t, 2> rounds_{};
};

/// The same where a neighbour may be any number of rounds ahead. Only its earliest can be read.
template <class Value>
class RoundQueue {
 public:
  bool holds(std::uint64_t round) const { return !queue_.empty() && queue_[0].first == round; }
  const Value& operator[](std::uint64_t /*round*/) const { return queue_[0].second; }

  void keep(std::uint64_t round, Value value) {
    const auto place = std::ranges::lower_bound(queue_, round, {}, &Entry::first);
    if (place == queue_.end() || place->first != round)
      queue_.emplace(place, round, std::move(value));
  }
  void drop(std::uint64_t round) {
    if (holds(round)) queue_.erase(queue_.begin());
  }

 private:
  using Entry = std::pair<std::uint64_t, Value>;

  std::vector<Entry> queue_;
};

}  // namespace gossipsim
