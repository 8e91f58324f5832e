#include "sim/cli/launcher.hpp"

#include <cstdlib>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

#ifdef GOSSIPSIM_WITH_MPI
#include "sim/mpi/mpi_cluster.hpp"
#endif

namespace gossipsim {

std::unique_ptr<Cluster> join_cluster() {
  // Starting MPI without a launcher takes a good part of a second, so ask the environment first.
  bool has_peers = false;
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* size = std::getenv(name);
    has_peers |= size != nullptr && parse_integer(size).value_or(1) > 1;
  }
  if (!has_peers) return nullptr;
#ifdef GOSSIPSIM_WITH_MPI
  return join_mpi_cluster();
#else
  throw InputError(
      "this gossipsim was built without MPI; build it with MPI, or use --shard and merge");
#endif
}

}  // namespace gossipsim
