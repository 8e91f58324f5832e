#pragma once
// From a scenario to a replay's page, and from that to a file.

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "sim/replay/request.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// The sweep's first point, tuned if it asks for that.
Node shown_scenario(const Sweep& sweep, std::uint32_t replication, const Workers& workers,
                    Remarks& remarks);

/// `web` is the folder of the page's sources.
std::string replay_page(const Node& scenario, const Catalog& catalog, const ReplayRequest& request,
                        const std::filesystem::path& web, Remarks& remarks);

/// Throws InputError if anything but an earlier replay is there.
void check_page_path(const std::filesystem::path& path);
void save_page(const std::filesystem::path& path, std::string_view page);

}  // namespace gossipsim
