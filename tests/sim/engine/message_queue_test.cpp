#include "sim/engine/message_queue.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "core/random/rng.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

struct Item {
  double time;
  std::uint64_t id;
};

using Law = std::function<double(Rng&)>;

// Sends bursts at the given gaps, and counts where the queue differs from an ordered set.
std::size_t count_differences(const Law& gap, const Law& delay) {
  Rng rng(3, 0, Purpose::kDelay);
  MessageQueue<Item> queue;
  std::set<std::pair<double, std::uint64_t>> reference;
  std::uint64_t sent = 0;
  std::size_t differences = 0;
  const auto send = [&](double now) {
    const Item item{now + delay(rng), ++sent};
    queue.add(item.time, now) = item;
    reference.emplace(item.time, item.id);
  };
  const auto deliver_before = [&](double horizon) {
    while (queue.earliest(horizon) < horizon) {
      const Item item = queue.pop();
      differences += static_cast<std::size_t>(*reference.begin() != std::pair(item.time, item.id));
      reference.erase({item.time, item.id});
      if (rng.chance(0.4)) send(item.time);
    }
    differences +=
        static_cast<std::size_t>(queue.size() != reference.size() ||
                                 (!reference.empty() && reference.begin()->first < horizon));
  };
  double now = 0;
  while (sent < 30'000) {
    deliver_before(now += gap(rng));
    for (std::uint64_t burst = rng.chance(0.001) ? 1000 : 1; burst > 0; --burst) send(now);
  }
  deliver_before(kInfinity);
  return differences + reference.size();
}

TEST_CASE("the queue yields the order of a sorted set, ties included") {
  const std::map<std::string, Law> gaps{
      {"poisson", [](Rng& rng) { return rng.exponential() / 1000; }},
      {"ticks", [](Rng& rng) { return rng.chance(0.01) ? 1 : 0; }},
      {"erratic", [](Rng& rng) { return rng.chance(0.0005) ? 1e6 : rng.exponential() * 1e-7; }}};
  const std::map<std::string, Law> delays{
      {"none", [](Rng&) { return 0; }},
      {"constant", [](Rng&) { return 1; }},
      {"few values", [](Rng& rng) { return 0.5 * static_cast<double>(rng.below(4)); }},
      {"short", [](Rng& rng) { return rng.exponential() * 1e-4; }},
      {"medium", [](Rng& rng) { return rng.exponential() * 0.1; }},
      {"long", [](Rng& rng) { return rng.exponential() * 1000; }},
      {"heavy tail", [](Rng& rng) { return 0.01 / std::pow(rng.uniform(), 3); }},
      {"astronomic", [](Rng& rng) { return rng.chance(0.01) ? 1e300 : rng.uniform(); }}};
  for (const auto& gap : gaps) {
    for (const auto& delay : delays) {
      INFO(gap.first << " gaps, " << delay.first << " delay");
      CHECK(count_differences(gap.second, delay.second) == 0);
    }
  }
}

}  // namespace
}  // namespace gossipsim
