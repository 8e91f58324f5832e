#include "sim/cli/command_line.hpp"

int main(int argc, char** argv) {
  return gossipsim::run_command_line(argc, argv, gossipsim::Catalog());
}
