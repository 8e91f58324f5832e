#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __FMA__
#include <immintrin.h>
#endif

namespace gossipsim {

#ifdef __AVX__
inline constexpr std::size_t kPacketSize = 4;
#else
inline constexpr std::size_t kPacketSize = 2;
#endif

/// As many doubles as one instruction takes. Arithmetic on it rounds each as a lone double would.
using Packet = double __attribute__((vector_size(kPacketSize * sizeof(double))));

/// A finite number of at least 1, by which many packets are divided.
struct KnownDivisor {
  double value;
  double inverse;

  KnownDivisor(double number = 1) : value(number), inverse(1 / number) {}
  explicit operator double() const { return value; }

  /// Correcting the product by its remainder rounds as a division does, short of underflow and
  /// infinity: Brisebarre, Muller and Raina, "Accelerating correctly rounded floating-point
  /// division when the divisor is known in advance".
  friend Packet operator/(Packet dividend, KnownDivisor divisor) {
#ifdef __FMA__
    const Packet guess = dividend * divisor.inverse;
    const Packet remainder = _mm256_fnmadd_pd(guess, _mm256_set1_pd(divisor.value), dividend);
    return _mm256_fmadd_pd(remainder, _mm256_set1_pd(divisor.inverse), guess);
#else
    return dividend / divisor.value;
#endif
  }
};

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

/// For short arrays, where a call of memcpy would cost more than the copying.
[[gnu::always_inline]] inline void copy_by_packets(const double* from, std::size_t size,
                                                   double* to) {
  if (size < kPacketSize) {
    for (std::size_t j = 0; j < size; ++j) to[j] = from[j];
    return;
  }
  for (std::size_t j = 0; j + kPacketSize < size; j += kPacketSize)
    store_packet(to + j, load_packet(from + j));
  store_packet(to + size - kPacketSize, load_packet(from + size - kPacketSize));
}

}  // namespace gossipsim
