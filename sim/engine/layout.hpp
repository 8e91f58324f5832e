#pragma once
// On a large network every event is a few cache misses, so all that it needs of an agent lies in
// one record, and all that it needs of a link in another.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/graph/graph.hpp"
#include "core/support/large_array.hpp"
#include "core/support/memory.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

template <class State, class Cost>
struct AgentFields : State {
  Cost cost;
  ArcIndex first_arc;
  std::uint32_t degree;
};

/// Records of agents or links, whose vectors come from the space.
template <class Record>
LargeArray<Record> array_in(auto& space, std::size_t size) {
  [[maybe_unused]] const auto scope = space.enter();
  return LargeArray<Record>(size);
}

void place_agent(auto& record, AgentIndex agent, const Graph& graph, const auto& space) {
  record.cost = space.cost_of(agent);
  record.first_arc = graph.first_arc(agent);
  record.degree = graph.degree(agent);
}

template <class Fields>
inline constexpr std::size_t kTightAlignment = std::min(std::bit_ceil(sizeof(Fields)), kCacheLine);

/// Aligned so that it touches as few cache lines as it can.
template <class State, class Cost>
struct alignas(kTightAlignment<AgentFields<State, Cost>>) AgentRecord : AgentFields<State, Cost> {};

template <class Link>
struct LinkRecord : Link {
  AgentIndex receiver;
  ArcIndex reverse_arc;

  void forget() { static_cast<Link&>(*this) = Link(); }
};

}  // namespace gossipsim
