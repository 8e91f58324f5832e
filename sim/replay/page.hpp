#pragma once

#include <filesystem>
#include <string>

namespace gossipsim {

/// page.html from the folder `web`, with its styles, its scripts and the data inside it.
std::string build_page(const std::filesystem::path& web, const std::string& data);

/// Whether a file is such a page.
bool is_replay_page(const std::filesystem::path& file);

}  // namespace gossipsim
