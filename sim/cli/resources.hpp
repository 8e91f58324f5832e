#pragma once

#include <filesystem>
#include <string>

namespace gossipsim {

/// The folder that holds analysis/, web/ and scenarios/.
std::filesystem::path resource_folder();

/// The file of that name; or, if there is none, the shipped scenario.
std::filesystem::path find_scenario(const std::string& name,
                                    const std::filesystem::path& resources);

}  // namespace gossipsim
