#pragma once

#include <cstddef>
#include <functional>
#include <numeric>
#include <vector>

namespace gossipsim {

/// 0 ... count − 1.
template <class Place>
std::vector<Place> plain_order(std::size_t count) {
  std::vector<Place> order(count);
  std::iota(order.begin(), order.end(), Place{0});
  return order;
}

/// The same, sorted stably. For short lists, where compiling a sort for each kind of item
/// would cost more than it saves.
std::vector<std::size_t> stable_order(
    std::size_t count, const std::function<bool(std::size_t, std::size_t)>& precedes);

/// The places of the items, by their keys.
std::vector<std::size_t> order_by(const auto& items, auto key) {
  return stable_order(items.size(), [&](std::size_t one, std::size_t other) {
    return key(items[one]) < key(items[other]);
  });
}

}  // namespace gossipsim
