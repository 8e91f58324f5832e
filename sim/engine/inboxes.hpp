#pragma once

#include <cstddef>
#include <optional>

#include "core/graph/graph.hpp"
#include "sim/engine/pooled_lists.hpp"

namespace gossipsim {

/// The messages that wait for busy agents. An inbox is a line of turns, each for one link. A
/// message that replaces another keeps that turn, so no link starves, and each keeps its order.
template <class Letter>
class Inboxes {
 public:
  Inboxes(std::size_t agents, std::size_t arcs) : turns_(agents), letters_(arcs) {}

  std::size_t size() const { return size_; }
  std::size_t size(AgentIndex agent) const { return turns_.count(agent); }
  bool is_empty(AgentIndex agent) const { return turns_.is_empty(agent); }
  void prefetch(AgentIndex agent) const { turns_.prefetch(agent); }

  void add(const Letter& letter) {
    ++size_;
    turns_.append(letter.receiver()) = letter.arc;
    letters_.append(letter.arc) = letter;
  }

  /// Of two on one link that are alike, keeps the one sent later and returns the other.
  std::optional<Letter> add_newest(const Letter& letter, auto is_alike) {
    const Letter* rival = letters_.find(letter.arc, is_alike);
    if (rival == nullptr) {
      add(letter);
      return std::nullopt;
    }
    if (rival->number() > letter.number()) return letter;
    const Letter replaced = letters_.remove(letter.arc, rival);
    letters_.append(letter.arc) = letter;
    return replaced;
  }

  Letter pop(AgentIndex agent) {
    --size_;
    return letters_.pop(turns_.pop(agent));
  }

 private:
  PooledLists<ArcIndex> turns_;
  PooledLists<Letter> letters_;
  std::size_t size_ = 0;
};

}  // namespace gossipsim
