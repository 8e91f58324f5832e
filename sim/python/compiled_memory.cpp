#include "sim/python/compiled_memory.hpp"

#include <array>
#include <bit>
#include <cstddef>
#include <utility>

namespace gossipsim::python {
namespace {

// The start of Numba's MemInfo. Every block is one that Numba has made, so its code may free it.
struct Block {
  union {
    std::size_t references;
    Block* next_spare;
  };
  void* destructor;
  void* destructor_argument;
  void* data;
  std::size_t bytes;
};

constexpr std::size_t kGrain = 16;
constexpr std::size_t kSizes = 64;
constexpr unsigned kAlignment = 32;
constexpr unsigned kMostSpares = 64;

Block* (*numba_allocate)(std::size_t, unsigned) = nullptr;
void (*numba_destroy)(Block*) = nullptr;

struct Spares {
  std::array<Block*, kSizes + 1> first{};  // By their size in grains.
  std::array<unsigned, kSizes + 1> count{};

  Block* take(std::size_t grains) {
    --count[grains];
    return std::exchange(first[grains], first[grains]->next_spare);
  }
};

thread_local Spares spares;

// Apart from the spares, since a destructor would cost each use of them a check.
struct SpareKeeper {
  ~SpareKeeper() {
    for (std::size_t grains = 0; grains <= kSizes; ++grains) {
      while (spares.count[grains] > 0) numba_destroy(spares.take(grains));
    }
  }
};

[[gnu::noinline]] Block* new_block(std::size_t grains) {
  thread_local const SpareKeeper keeper;
  return numba_allocate(grains * kGrain, kAlignment);
}

Block* allocate_block(std::size_t bytes, unsigned alignment) {
  if (bytes > kSizes * kGrain || alignment > kAlignment) return numba_allocate(bytes, alignment);
  const std::size_t grains = (bytes + kGrain - 1) / kGrain;
  Spares& own = spares;
  if (own.count[grains] == 0) return new_block(grains);
  Block* block = own.take(grains);
  block->references = 1;
  return block;
}

void destroy_block(Block* block) {
  const std::size_t grains = block->bytes / kGrain;
  Spares& own = spares;
  if (block->destructor != nullptr || block->bytes % kGrain != 0 || grains > kSizes ||
      reinterpret_cast<std::uintptr_t>(block->data) % kAlignment != 0 ||
      own.count[grains] == kMostSpares)
    return numba_destroy(block);
  block->next_spare = std::exchange(own.first[grains], block);
  ++own.count[grains];
}

}  // namespace

nb::tuple compiled_memory(std::uintptr_t allocate, std::uintptr_t destroy) {
  numba_allocate = std::bit_cast<decltype(numba_allocate)>(allocate);
  numba_destroy = std::bit_cast<decltype(numba_destroy)>(destroy);
  return nb::make_tuple(reinterpret_cast<std::uintptr_t>(&allocate_block),
                        reinterpret_cast<std::uintptr_t>(&destroy_block));
}

}  // namespace gossipsim::python
