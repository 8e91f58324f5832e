#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace gossipsim {

inline constexpr std::size_t kCacheLine = 64;
inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// The bytes that this process may use: the least of the machine's memory, its control group's
/// limit and `ulimit`.
double memory_budget();

/// Throws InputError, without a place, if an estimate exceeds the budget. `purpose` starts the
/// sentence, as in "this graph".
void check_memory(double bytes, std::string_view purpose);

/// Asks for huge pages under memory that is not yet touched. A large array that is read at random,
/// or as fast as memory allows, otherwise loses much of its time to address translation.
void prefer_huge_pages(void* start, std::size_t bytes);

/// `resize` for an empty vector, on huge pages.
template <class T>
void resize_large(std::vector<T>& items, std::size_t count) {
  items.reserve(count);
  prefer_huge_pages(items.data(), count * sizeof(T));
  items.resize(count);
}

}  // namespace gossipsim
