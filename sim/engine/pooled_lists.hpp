#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/support/memory.hpp"

namespace gossipsim {

/// Many first-in, first-out lists in one store, so that an empty one takes eight bytes and a run
/// allocates only while its need still grows.
template <class Item>
class PooledLists {
 public:
  explicit PooledLists(std::size_t lists) { resize_large(ends_, lists); }

  bool is_empty(std::size_t list) const { return ends_[list].first == kNone; }

  const Item& first(std::size_t list) const { return nodes_[ends_[list].first].item; }

  /// Room at the end. It is valid until the next call.
  Item& append(std::size_t list) {
    if (spare_ == kNone) [[unlikely]]
      grow();
    const Place place = spare_;
    spare_ = nodes_[place].next;
    nodes_[place].next = kNone;
    Ends& ends = ends_[list];
    (ends.first == kNone ? ends.first : nodes_[ends.last].next) = place;
    ends.last = place;
    return nodes_[place].item;
  }

  /// The item is valid until the next `append`.
  const Item& pop(std::size_t list) { return unlink(ends_[list].first); }

  /// The first item that passes the test, or null.
  const Item* find(std::size_t list, auto test) const {
    for (Place place = ends_[list].first; place != kNone; place = nodes_[place].next) {
      if (test(nodes_[place].item)) return &nodes_[place].item;
    }
    return nullptr;
  }

  /// Takes out what `find` has found.
  Item remove(std::size_t list, const Item* item) {
    Ends& ends = ends_[list];
    Place before = kNone;
    Place* link = &ends.first;
    for (; &nodes_[*link].item != item; link = &nodes_[*link].next) before = *link;
    if (ends.last == *link) ends.last = before;
    return unlink(*link);
  }

  std::size_t count(std::size_t list) const {
    std::size_t items = 0;
    for (Place place = ends_[list].first; place != kNone; place = nodes_[place].next) ++items;
    return items;
  }

  void prefetch(std::size_t list) const { __builtin_prefetch(&ends_[list]); }
  void prefetch_first(std::size_t list) const {
    if (!is_empty(list)) __builtin_prefetch(&first(list));
  }

 private:
  using Place = std::uint32_t;
  static constexpr Place kNone = ~Place{0};

  struct Node {
    Item item;
    Place next;
  };
  struct Ends {
    Place first = kNone;
    Place last = kNone;
  };

  [[gnu::noinline]] void grow() {
    if (nodes_.size() == kNone)
      throw std::length_error("too many messages wait; lower stop.memory");
    spare_ = static_cast<Place>(nodes_.size());
    nodes_.push_back({{}, kNone});
  }

  const Item& unlink(Place& link) {
    const Place place = link;
    link = nodes_[place].next;
    nodes_[place].next = spare_;
    spare_ = place;
    return nodes_[place].item;
  }

  std::vector<Ends> ends_;
  std::vector<Node> nodes_;
  Place spare_ = kNone;
};

}  // namespace gossipsim
