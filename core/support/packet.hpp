#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace gossipsim {

#ifdef __AVX__
inline constexpr std::size_t kPacketSize = 4;
#else
inline constexpr std::size_t kPacketSize = 2;
#endif

/// As many doubles as one instruction takes. Arithmetic on it rounds each as a lone double would.
using Packet = double __attribute__((vector_size(kPacketSize * sizeof(double))));

/// These two need no alignment.
inline Packet load_packet(const double* values) {
  Packet packet;
  std::memcpy(&packet, values, sizeof packet);
  return packet;
}
inline void store_packet(double* values, Packet packet) {
  std::memcpy(values, &packet, sizeof packet);
}

inline Packet gather(const double* values, const std::uint32_t* places) {
#ifdef __AVX__
  return Packet{values[places[0]], values[places[1]], values[places[2]], values[places[3]]};
#else
  return Packet{values[places[0]], values[places[1]]};
#endif
}

/// out[j] = entry(read), where read(values) gives values[j], or a packet from there on. The last
/// packet may overlap the one before it, so `out` must not be read.
inline void fill_by_packets(double* out, std::size_t size, auto entry) {
  if (size < kPacketSize) {
    for (std::size_t j = 0; j < size; ++j)
      out[j] = entry([j](const double* values) { return values[j]; });
    return;
  }
  const auto fill_at = [&](std::size_t j) {
    store_packet(out + j, entry([j](const double* values) { return load_packet(values + j); }));
  };
  for (std::size_t j = 0; j + kPacketSize < size; j += kPacketSize) fill_at(j);
  fill_at(size - kPacketSize);
}

}  // namespace gossipsim
