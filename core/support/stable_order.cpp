#include "core/support/stable_order.hpp"

#include <algorithm>

namespace gossipsim {

std::vector<std::size_t> stable_order(
    std::size_t count, const std::function<bool(std::size_t, std::size_t)>& precedes) {
  auto order = plain_order<std::size_t>(count);
  std::stable_sort(order.begin(), order.end(), [&precedes](std::size_t one, std::size_t other) {
    return precedes(one, other);
  });
  return order;
}

}  // namespace gossipsim
