#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "core/support/large_array.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {

/// A ring of unordered buckets that share one pool of chunks, so memory follows what is stored
/// rather than what each bucket once held.
template <class Item>
class BucketRing {
 public:
  static constexpr std::size_t kChunkSize = 32;

  /// `buckets` is a power of two. The ring must be empty.
  void resize(std::size_t buckets) {
    buckets_.assign(buckets, {});
    mask_ = buckets - 1;
  }

  std::size_t buckets() const { return mask_ + 1; }
  std::size_t count(std::int64_t index) const { return buckets_[slot(index)].count; }

  /// Room for one more item.
  Item& append(std::int64_t index) {
    Bucket& bucket = buckets_[slot(index)];
    const std::size_t offset = bucket.count++ % kChunkSize;
    if (offset == 0) [[unlikely]]
      extend(bucket);
    // With many buckets, the next item's line would be a miss that holds up all later stores.
    __builtin_prefetch(reinterpret_cast<const char*>(&bucket.last->items[offset]) + kCacheLine, 1);
    return bucket.last->items[offset];
  }

  /// The items of a bucket that has from 1 to kChunkSize of them.
  const Item* few(std::int64_t index) const { return buckets_[slot(index)].first->items.data(); }

  /// Visits a bucket's items in the order pushed.
  template <class Visitor>
  void for_each(std::int64_t index, Visitor visit) const {
    const Bucket& bucket = buckets_[slot(index)];
    const Chunk* chunk = bucket.first;
    for (std::size_t left = bucket.count; left > 0; chunk = chunk->next) {
      const std::size_t used = left < kChunkSize ? left : kChunkSize;
      const Chunk* following = left > used ? chunk->next : chunk;
      __builtin_prefetch(&following->next);
      for (std::size_t i = 0; i < used; ++i) {
        __builtin_prefetch(&following->items[i]);
        visit(chunk->items[i]);
      }
      left -= used;
    }
  }

  void clear(std::int64_t index) {
    Bucket& bucket = buckets_[slot(index)];
    if (bucket.count == 0) return;
    bucket.last->next = spare_;
    spare_ = bucket.first;
    bucket = {};
  }

 private:
  struct Chunk {
    alignas(kCacheLine) std::array<Item, kChunkSize> items;
    Chunk* next;
  };

  struct alignas(32) Bucket {
    Chunk* first = nullptr;
    Chunk* last = nullptr;
    std::size_t count = 0;
  };

  std::size_t slot(std::int64_t index) const { return static_cast<std::size_t>(index) & mask_; }

  [[gnu::noinline]] Chunk* new_chunk() {
    if (unused_ == 0) {
      // Blocks grow from 8 kB to 16 MB, so that small runs stay cheap to start.
      const std::size_t bytes = std::size_t{8192} << std::min<std::size_t>(2 * blocks_.size(), 11);
      blocks_.emplace_back(bytes);
      unused_ = bytes / sizeof(Chunk);
    }
    Chunk* chunk = ::new (static_cast<Chunk*>(blocks_.back().start()) + --unused_) Chunk;
    chunk->next = nullptr;
    return chunk;
  }

  void extend(Bucket& bucket) {
    Chunk* chunk = spare_ != nullptr ? spare_ : new_chunk();
    spare_ = chunk->next;
    __builtin_prefetch(spare_, 1);
    (bucket.first == nullptr ? bucket.first : bucket.last->next) = chunk;
    bucket.last = chunk;
  }

  std::vector<Bucket> buckets_;
  std::size_t mask_ = 0;
  std::vector<LargeBlock> blocks_;
  std::size_t unused_ = 0;  // Chunks in the last block.
  Chunk* spare_ = nullptr;
};

}  // namespace gossipsim
