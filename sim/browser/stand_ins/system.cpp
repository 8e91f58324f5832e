// In place of what needs an operating system.

#include <filesystem>
#include <string_view>

#include "core/support/control_group.hpp"
#include "core/text/log.hpp"
#include "sim/replay/live_setup.hpp"

namespace gossipsim {

void log_line(LogLevel /*level*/, std::string_view /*message*/) {}
bool logs_details() { return false; }

double control_group_memory(const std::filesystem::path& /*root*/) { return kPageMemory; }

}  // namespace gossipsim
