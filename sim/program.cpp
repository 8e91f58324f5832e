// All that the shared library exports.

#include <cstdio>
#include <optional>
#include <stdexcept>

#include <gossipsim/program.hpp>
#include <gossipsim/study.hpp>

#include "sim/cli/command_line.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/extension/user_study.hpp"

namespace gossipsim::api {

int run_program(int argc, char** argv, const Extensions& extensions) {
  std::optional<Catalog> catalog;
  try {
    catalog.emplace(adapt(extensions));
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
  return run_command_line(argc, argv, Host(*catalog));
}

Results run_study(const StudyRequest& request) { return run_requested_study(request); }

}  // namespace gossipsim::api
