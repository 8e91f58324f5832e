#include "sim/cli/command_line.hpp"

int main(int argc, char** argv) {
  const gossipsim::Catalog catalog;
  return gossipsim::run_command_line(argc, argv, gossipsim::Host(catalog));
}
