#include "sim/cli/resources.hpp"

#include <system_error>
#include <utility>

#include <dlfcn.h>

namespace gossipsim {

std::filesystem::path resource_folder() {
  // This code is in the program or in the library. Once installed, either lies at a known distance.
  static const int anchor = 0;
  Dl_info module{};
  const char* loaded = dladdr(&anchor, &module) != 0 ? module.dli_fname : "";
  for (const auto& [file, route] : {std::pair{"/proc/self/exe", GOSSIPSIM_DATA_FROM_BIN},
                                    {loaded, GOSSIPSIM_DATA_FROM_BIN},
                                    {loaded, GOSSIPSIM_DATA_FROM_LIB}}) {
    std::error_code error;
    std::filesystem::path folder =
        (std::filesystem::canonical(file, error).parent_path() / route).lexically_normal();
    if (!error && exists(folder / "web" / "page.html", error)) return folder;
  }
  return GOSSIPSIM_SOURCE_DIR;
}

std::filesystem::path find_scenario(const std::string& name,
                                    const std::filesystem::path& resources) {
  std::error_code error;
  if (std::filesystem::exists(name, error)) return name;
  std::filesystem::path shipped = resources / "scenarios" / (name + ".yaml");
  return exists(shipped, error) ? shipped : std::filesystem::path(name);
}

}  // namespace gossipsim
