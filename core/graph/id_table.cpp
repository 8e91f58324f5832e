#include "core/graph/id_table.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "core/graph/limits.hpp"

namespace gossipsim {
namespace {

constexpr AgentIndex kFree = std::numeric_limits<AgentIndex>::max();

}  // namespace

AgentIndex IdTable::intern(std::string_view id) {
  if (2 * ids_.size() >= slots_.size()) grow();
  AgentIndex& slot = slot_of(id);
  if (slot == kFree) {
    check_graph_size(static_cast<double>(ids_.size() + 1), 0);
    slot = static_cast<AgentIndex>(ids_.size());
    ids_.emplace_back(id);
  }
  return slot;
}

std::vector<std::string> IdTable::release() {
  slots_ = std::vector<AgentIndex>();
  return std::exchange(ids_, {});
}

AgentIndex& IdTable::slot_of(std::string_view id) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = std::hash<std::string_view>()(id) & mask;
  while (slots_[at] != kFree && ids_[slots_[at]] != id) at = (at + 1) & mask;
  return slots_[at];
}

void IdTable::grow() {
  slots_.assign(std::max<std::size_t>(16, 2 * slots_.size()), kFree);
  for (AgentIndex agent = 0; agent < ids_.size(); ++agent) slot_of(ids_[agent]) = agent;
}

}  // namespace gossipsim
