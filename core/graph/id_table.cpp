#include "core/graph/id_table.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <utility>

#include "core/graph/limits.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {

AgentIndex IdTable::intern(std::string_view id) {
  if (2 * ids_.size() >= slots_.size()) grow();
  const auto next = static_cast<AgentIndex>(ids_.size());
  const AgentIndex agent = find_or_place(id, next);
  if (agent == next) {
    ids_.emplace_back(id);
    check_graph_size(static_cast<double>(ids_.size()), 0);
  }
  return agent;
}

std::vector<std::string> IdTable::release() {
  slots_ = std::vector<Slot>();
  return std::exchange(ids_, {});
}

AgentIndex IdTable::find_or_place(std::string_view id, AgentIndex agent) {
  const std::size_t hash = std::hash<std::string_view>()(id);
  Slot wanted{.agent = agent};
  wanted.size = static_cast<unsigned char>(std::min(id.size(), wanted.key.size() + 1));
  const bool fits = id.size() <= wanted.key.size();
  if (fits) {
    id.copy(wanted.key.data(), id.size());
  } else {
    std::memcpy(wanted.key.data(), &hash, sizeof hash);
  }
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].agent != kFree; at = (at + 1) & mask) {
    const Slot& slot = slots_[at];
    if (slot.size == wanted.size && slot.key == wanted.key && (fits || ids_[slot.agent] == id))
      return slot.agent;
  }
  slots_[at] = wanted;
  return agent;
}

void IdTable::grow() {
  const std::size_t count = std::max<std::size_t>(16, 2 * slots_.size());
  // While the ids move, their old and their new list both exist.
  const std::size_t strings = ids_.size() + count / 2;
  check_memory(static_cast<double>(count * sizeof(Slot) + strings * sizeof(std::string)),
               "the table of this graph's ids");
  slots_ = std::vector<Slot>();
  ids_.reserve(count / 2);
  prefer_huge_pages(ids_.data(), ids_.capacity() * sizeof(std::string));
  resize_large(slots_, count);
  for (AgentIndex agent = 0; agent < ids_.size(); ++agent) find_or_place(ids_[agent], agent);
}

}  // namespace gossipsim
