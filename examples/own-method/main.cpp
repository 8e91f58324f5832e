#include <gossipsim/program.hpp>

#include "broadcast_admm.hpp"
#include "huber.hpp"

int main(int argc, char** argv) {
  return api::run_program(argc, argv, {{BroadcastAdmm::type()}, {Huber::type()}});
}
