#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace gossipsim {

/// Events of the form "these independent draws come out so", each under a number.
class Events {
 public:
  using Id = std::uint32_t;
  static constexpr Id kCertain = 0;

  Events();

  /// Makes a new draw, and returns an event for each outcome. The chances may sum to less than 1.
  std::vector<Id> draw(const std::vector<double>& chances);
  /// Nothing if they exclude each other. Throws BeyondTheory if there are too many events.
  std::optional<Id> both(Id a, Id b);

  std::size_t size() const { return events_.size(); }
  double chance(Id event) const { return chances_[event]; }
  /// The chance of both, over the product of their chances. Exactly 1 if they are independent.
  double lift(Id a, Id b) const;

 private:
  using Outcomes = std::vector<std::pair<std::uint32_t, std::uint32_t>>;  // By draw.

  Id id_of(const Outcomes& outcomes);

  std::vector<std::vector<double>> draws_;
  std::vector<Outcomes> events_;
  std::vector<double> chances_;
  std::map<Outcomes, Id> ids_;
};

}  // namespace gossipsim
