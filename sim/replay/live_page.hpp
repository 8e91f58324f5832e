#pragma once

#include <filesystem>
#include <string>

#include "sim/replay/replay.hpp"

namespace gossipsim {

/// A page that holds the engine and the scenario, and reruns it by itself. `web` is the folder of
/// the page's sources. Throws InputError if the engine is not built, or could not run the scenario.
std::string live_page(const Node& scenario, const Catalog& catalog, const ReplayRequest& request,
                      const std::filesystem::path& web, Remarks& remarks);

}  // namespace gossipsim
