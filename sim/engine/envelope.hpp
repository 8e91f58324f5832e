#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "core/support/types.hpp"

namespace gossipsim {

/// A message in flight. It depends on a protocol only through two sizes, so that protocols share
/// the code of their queues. The usual one, with one vector and a header of one byte, is 32 bytes.
template <std::size_t kVectors, std::size_t kHeaderWords>
struct Envelope {
  double time;
  std::uint64_t id;  ///< The message's number, and below it a byte for a small header.
  ArcIndex arc;      ///< The receiver's, back toward the sender.
  std::uint32_t receiver_and_loss;
  std::array<std::uint64_t, kVectors + kHeaderWords>
      words;  ///< The payloads, then a larger header.

  std::uint64_t number() const { return id >> 8; }
  std::uint8_t small_header() const { return static_cast<std::uint8_t>(id); }
  AgentIndex receiver() const { return receiver_and_loss >> 1; }
  bool is_dropped() const { return (receiver_and_loss & 1) != 0; }

  /// Once, after `address`.
  void stamp(double arrival, std::uint64_t message_number, bool dropped) {
    time = arrival;
    id |= message_number << 8;
    receiver_and_loss |= static_cast<std::uint32_t>(dropped);
  }

  template <class Header>
  void address(AgentIndex to, ArcIndex arc_back, const Header& header) {
    arc = arc_back;
    receiver_and_loss = to << 1;
    std::uint8_t byte = 0;
    if constexpr (kHeaderWords > 0) {
      std::memcpy(&words[kVectors], &header, sizeof header);
    } else if constexpr (!std::is_empty_v<Header>) {
      std::memcpy(&byte, &header, 1);
    }
    id = byte;
  }

  template <class Header>
  Header header() const {
    Header read{};
    const std::uint8_t byte = small_header();
    if constexpr (kHeaderWords > 0) {
      std::memcpy(&read, &words[kVectors], sizeof read);
    } else if constexpr (!std::is_empty_v<Header>) {
      std::memcpy(&read, &byte, 1);
    }
    return read;
  }
};

template <class Header>
inline constexpr std::size_t kWordsFor = sizeof(Header) == 1 ? 0 : (sizeof(Header) + 7) / 8;

}  // namespace gossipsim
