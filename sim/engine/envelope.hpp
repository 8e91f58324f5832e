#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "core/support/types.hpp"

namespace gossipsim {

template <class Header>
inline constexpr std::size_t kWordsFor = sizeof(Header) == 1 ? 0 : (sizeof(Header) + 7) / 8;

/// A message in flight. It depends on a protocol only through its size, so that protocols share
/// the code of their queues. The usual one, with one vector and a header of one byte, is 32 bytes.
template <std::size_t kWords>
struct Envelope {
  static_assert(kWords <= 3, "a larger message needs its queue and its loops instantiated");

  double time;
  std::uint64_t id;  ///< The message's number, and below it a byte for a small header.
  ArcIndex arc;      ///< The receiver's, back toward the sender.
  std::uint32_t receiver_and_loss;
  std::array<std::uint64_t, kWords> words;  ///< The payloads, then a larger header.

  std::uint64_t number() const { return id >> 8; }
  std::uint8_t small_header() const { return static_cast<std::uint8_t>(id); }
  AgentIndex receiver() const { return receiver_and_loss >> 1; }
  bool is_dropped() const { return (receiver_and_loss & 1) != 0; }

  void address(AgentIndex to, ArcIndex arc_back, std::uint8_t header_byte) {
    id = header_byte;
    arc = arc_back;
    receiver_and_loss = to << 1;
  }

  /// Once, after `address`.
  void stamp(double arrival, std::uint64_t message_number, bool dropped) {
    time = arrival;
    id |= message_number << 8;
    receiver_and_loss |= static_cast<std::uint32_t>(dropped);
  }

  template <class Header>
  static std::uint8_t byte_of([[maybe_unused]] const Header& header) {
    std::uint8_t byte = 0;
    if constexpr (kWordsFor<Header> == 0 && !std::is_empty_v<Header>)
      std::memcpy(&byte, &header, 1);
    return byte;
  }

  template <class Header>
  void write_larger([[maybe_unused]] const Header& header) {
    if constexpr (kWordsFor<Header> != 0)
      std::memcpy(&words[kWords - kWordsFor<Header>], &header, sizeof header);
  }

  template <class Header>
  Header header() const {
    Header read{};
    const std::uint8_t byte = small_header();
    if constexpr (kWordsFor<Header> != 0) {
      std::memcpy(&read, &words[kWords - kWordsFor<Header>], sizeof read);
    } else if constexpr (!std::is_empty_v<Header>) {
      std::memcpy(&read, &byte, 1);
    }
    return read;
  }
};

template <class Letter>
bool arrives_before(const Letter& one, const Letter& other) {
  return one.time < other.time || (one.time == other.time && one.id < other.id);
}

}  // namespace gossipsim
