#include "core/support/large_array.hpp"

#include <memory>

#include "core/support/memory.hpp"

namespace gossipsim {

LargeBlock::LargeBlock(std::size_t bytes) {
  const std::size_t alignment = bytes >= kHugePage ? kHugePage : kCacheLine;
  std::size_t room = bytes + alignment;
  start_ = allocation_ = ::operator new(room);
  std::align(alignment, bytes, start_, room);
  prefer_huge_pages(start_, bytes);
}

}  // namespace gossipsim
