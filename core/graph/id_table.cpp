#include "core/graph/id_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <utility>

#include "core/graph/limits.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

std::size_t slots_for(std::size_t ids) {
  return std::max<std::size_t>(16, std::bit_ceil(2 * ids + 1));
}

}  // namespace

double IdTable::bytes_for(std::size_t ids) {
  const std::size_t slots = slots_for(ids);
  // While the table grows, the old and the new list of ids both exist.
  const std::size_t strings = slots / 4 + slots / 2;
  return static_cast<double>(slots * sizeof(Slot) + strings * sizeof(std::string));
}

void IdTable::check_room(std::size_t ids) {
  check_memory(bytes_for(ids), "the table of this graph's ids");
}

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
  check_room(ids_.size());
  const std::size_t count = slots_for(ids_.size());
  slots_ = std::vector<Slot>();
  ids_.reserve(count / 2);
  prefer_huge_pages(ids_.data(), ids_.capacity() * sizeof(std::string));
  resize_large(slots_, count);
  for (AgentIndex agent = 0; agent < ids_.size(); ++agent) find_or_place(ids_[agent], agent);
}

}  // namespace gossipsim
