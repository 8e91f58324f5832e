#include "sim/cli/resources.hpp"

namespace gossipsim {

std::filesystem::path resource_folder() { return GOSSIPSIM_SOURCE_DIR; }

}  // namespace gossipsim
