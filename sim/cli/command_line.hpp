#pragma once

namespace gossipsim {

/// The whole `gossipsim` program. Returns its exit status.
int run_command_line(int argc, char** argv);

}  // namespace gossipsim
