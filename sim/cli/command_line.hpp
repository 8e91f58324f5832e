#pragma once

#include "sim/scenario/catalog.hpp"

namespace gossipsim {

/// Returns the exit status.
int run_command_line(int argc, char** argv, const Catalog& catalog);

}  // namespace gossipsim
