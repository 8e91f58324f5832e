#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "sim/replay/live_demo.hpp"

namespace gossipsim {

/// Serves the page at GET / and its reruns at POST /run, on loopback, until the program ends. Port
/// 0 takes a free one. `on_ready` gets the page's address.
void serve_demo(const LiveDemo& demo, const std::filesystem::path& web, int port,
                const std::function<void(const std::string&)>& on_ready);

}  // namespace gossipsim
