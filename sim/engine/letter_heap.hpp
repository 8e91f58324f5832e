#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sim/engine/envelope.hpp"

namespace gossipsim {

/// A heap whose newest items are put in order only when it is next read.
template <class Letter>
class LetterHeap {
 public:
  bool is_empty() const { return items_.empty(); }
  std::size_t size() const { return items_.size(); }
  Letter& add() { return items_.emplace_back(); }

  const Letter& top() {
    while (ordered_ < items_.size())
      std::push_heap(items_.data(), items_.data() + ++ordered_, Later());
    return items_.front();
  }
  Letter pop() {
    const Letter first = top();
    std::pop_heap(items_.data(), items_.data() + ordered_--, Later());
    items_.pop_back();
    return first;
  }

 private:
  struct Later {
    bool operator()(const Letter& one, const Letter& other) const {
      return arrives_before(other, one);
    }
  };

  std::vector<Letter> items_;
  std::size_t ordered_ = 0;
};

}  // namespace gossipsim
