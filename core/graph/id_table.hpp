#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// Numbers agents in the order in which their ids first appear. Ids are compared as text.
class IdTable {
 public:
  /// Throws InputError past kMaxAgents.
  AgentIndex intern(std::string_view id);
  std::size_t size() const { return ids_.size(); }
  /// The ids by index. Leaves the table empty.
  std::vector<std::string> release();

 private:
  AgentIndex& slot_of(std::string_view id);
  void grow();

  std::vector<std::string> ids_;
  std::vector<AgentIndex> slots_;  ///< Open addressing: four bytes a slot, and no second copy.
};

}  // namespace gossipsim
