#pragma once

#include <filesystem>

namespace gossipsim {

/// The folder that holds analysis/, web/ and scenarios/.
std::filesystem::path resource_folder();

}  // namespace gossipsim
