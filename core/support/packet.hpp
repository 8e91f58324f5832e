#pragma once

#include <cstddef>

namespace gossipsim {

#ifdef __AVX__
inline constexpr std::size_t kPacketSize = 4;
#else
inline constexpr std::size_t kPacketSize = 2;
#endif

/// As many doubles as one instruction takes. Arithmetic on it rounds each as a lone double would.
using Packet = double __attribute__((vector_size(kPacketSize * sizeof(double))));

}  // namespace gossipsim
