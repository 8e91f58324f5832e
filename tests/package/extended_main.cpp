#include <cstddef>
#include <string>

#include <gossipsim/program.hpp>

#include "examples/in-memory/retrying_admm.hpp"

int main(int argc, char** argv) {
  api::Extensions extensions{{RetryingAdmm::type()}};
  for (std::size_t agent = 0; agent < 5; ++agent) {
    extensions.measures.push_back(
        {"x_of_" + std::to_string(agent),
         [agent](const api::Observation& run) { return run.estimate(agent)[0]; }});
  }
  return api::run_program(argc, argv, extensions);
}
