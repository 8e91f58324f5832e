#pragma once

#include <cstddef>
#include <new>
#include <utility>

namespace gossipsim {

/// Starts on a cache line, and on huge pages if it is large enough.
class LargeBlock {
 public:
  explicit LargeBlock(std::size_t bytes);
  LargeBlock(LargeBlock&& other) noexcept
      : allocation_(std::exchange(other.allocation_, nullptr)), start_(other.start_) {}
  ~LargeBlock() { ::operator delete(allocation_); }

  void* start() const { return start_; }

 private:
  void* allocation_;
  void* start_;
};

/// A fixed number of items, which start at zero. For each new type, it compiles in far less time
/// than a std::vector.
template <class T>
class LargeArray {
 public:
  explicit LargeArray(std::size_t size) : block_(size * sizeof(T)), size_(size) {
    std::size_t made = 0;
    try {
      for (; made < size; ++made) ::new (data() + made) T();
    } catch (...) {
      destroy(made);
      throw;
    }
  }
  LargeArray(const LargeArray&) = delete;
  LargeArray& operator=(const LargeArray&) = delete;
  ~LargeArray() { destroy(size_); }

  T* data() const { return static_cast<T*>(block_.start()); }
  T& operator[](std::size_t index) const { return data()[index]; }
  T* begin() const { return data(); }
  T* end() const { return data() + size_; }

 private:
  void destroy(std::size_t count) {
    while (count > 0) data()[--count].~T();
  }

  LargeBlock block_;
  std::size_t size_;
};

}  // namespace gossipsim
