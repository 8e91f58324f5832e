#pragma once

#include "sim/cli/host.hpp"

namespace gossipsim {

/// Returns the exit status.
int run_command_line(int argc, char** argv, const Host& host);

}  // namespace gossipsim
