#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// Numbers agents in the order in which their ids first appear. Ids are compared as text.
class IdTable {
 public:
  /// The most memory that a table takes on its way to so many short ids.
  static double bytes_for(std::size_t ids);
  /// Throws InputError if that is more than there is.
  static void check_room(std::size_t ids);

  /// Throws InputError past kMaxAgents.
  AgentIndex intern(std::string_view id);
  std::size_t size() const { return ids_.size(); }
  /// The ids by index. Leaves the table empty.
  std::vector<std::string> release();

 private:
  static constexpr AgentIndex kFree = std::numeric_limits<AgentIndex>::max();

  /// Most ids fit in their slot, so that a look-up in a large table misses the cache only once.
  struct Slot {
    std::array<char, 11> key{};  ///< The id if it fits, else its hash.
    unsigned char size = 0;      ///< One more than `key` holds stands for any longer id.
    AgentIndex agent = kFree;
  };

  /// Takes a free slot for `agent` if the id has none. Returns the agent that has the id.
  AgentIndex find_or_place(std::string_view id, AgentIndex agent);
  void grow();

  std::vector<std::string> ids_;
  std::vector<Slot> slots_;  ///< Open addressing, at most half full.
};

}  // namespace gossipsim
