#pragma once
// The libraries behind `unpack`, as one kind of stream.

#include <cstddef>
#include <functional>
#include <string_view>

namespace gossipsim {

struct UnpackingSink {
  std::function<void(std::string_view name)> begin_member;
  /// `consumed` is how many of the packed bytes have been read so far.
  std::function<void(std::string_view block, std::size_t consumed)> add_block;
};

struct Packing {
  const char* name;
  /// Throws InputError, without a place, unless all the bytes are of this packing, and whole.
  void (*stream)(const Packing& packing, std::string_view packed, const UnpackingSink& sink);
};

/// Null for bytes that are not packed.
const Packing* packing_of(std::string_view bytes);

}  // namespace gossipsim
