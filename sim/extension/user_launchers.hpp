#pragma once

#include <gossipsim/protocol.hpp>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// For a type with `make`, and for one with `make_rounds`.
Launcher launch_user_protocol(Setup& setup, const api::ProtocolType& type, api::Values values);
Launcher launch_user_rounds(Setup& setup, const api::ProtocolType& type, api::Values values);

}  // namespace gossipsim
