#include "core/graph/numeric_order.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

struct NumericId {
  double value;  ///< Rounded past 2^53, where the digits settle ties.
  AgentIndex agent;
};

std::string_view significant_digits(std::string_view id) {
  return id.substr(std::min(id.find_first_not_of("+-0"), id.size()));
}

std::vector<NumericId> sorted_numeric_ids(const std::vector<std::string>& ids) {
  std::vector<NumericId> order;
  for (AgentIndex agent = 0; agent < ids.size(); ++agent) {
    const auto value = parse_number(ids[agent]);
    if (!value || ids[agent].find_first_of(".eE") != std::string::npos) return {};
    order.push_back({*value, agent});
  }
  const auto magnitude = [&](const NumericId& id) {
    const std::string_view digits = significant_digits(ids[id.agent]);
    return std::tuple(digits.size(), digits, id.agent);
  };
  std::sort(order.begin(), order.end(), [&](const NumericId& a, const NumericId& b) {
    if (a.value != b.value) return a.value < b.value;
    return a.value < 0 ? magnitude(b) < magnitude(a) : magnitude(a) < magnitude(b);
  });
  return order;
}

void warn_of_two_spellings(const std::vector<NumericId>& order, const std::vector<std::string>& ids,
                           Remarks& remarks) {
  const auto twin = std::adjacent_find(order.begin(), order.end(), [&](auto a, auto b) {
    return a.value == b.value &&
           significant_digits(ids[a.agent]) == significant_digits(ids[b.agent]);
  });
  if (twin == order.end()) return;
  remarks.warnings.push_back(
      fmt::format("the ids {} and {} are two agents; spell them alike if you mean one",
                  quote(ids[twin[0].agent]), quote(ids[twin[1].agent])));
}

template <class Item>
void rearrange(std::vector<Item>& items, const std::vector<NumericId>& order) {
  if (items.empty()) return;
  std::vector<Item> arranged;
  arranged.reserve(items.size());
  for (const NumericId& id : order) arranged.push_back(std::move(items[id.agent]));
  items = std::move(arranged);
}

}  // namespace

void put_in_numeric_order(GraphDraft& draft, Remarks& remarks) {
  const std::vector<NumericId> order = sorted_numeric_ids(draft.ids);
  if (order.empty()) return;
  warn_of_two_spellings(order, draft.ids, remarks);
  std::vector<AgentIndex> rank(order.size());
  for (AgentIndex place = 0; place < order.size(); ++place) rank[order[place].agent] = place;
  for (Edge& edge : draft.edges) edge = {rank[edge.a], rank[edge.b]};
  rearrange(draft.ids, order);
  rearrange(draft.positions, order);
  rearrange(draft.labels, order);
}

}  // namespace gossipsim
