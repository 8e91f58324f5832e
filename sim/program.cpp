#include <cstdio>
#include <stdexcept>

#include <gossipsim/program.hpp>

#include "sim/cli/command_line.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/scenario/algorithm_types.hpp"

namespace gossipsim::api {

int run_program(int argc, char** argv, const Extensions& extensions) {
  try {
    for (const ProtocolType& type : extensions.protocols) add_algorithm_type(adapt(type));
    for (const ProblemType& type : extensions.problems) add_problem_type(adapt(type));
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
  return run_command_line(argc, argv);
}

}  // namespace gossipsim::api
