#include "sim/cli/launcher.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

#ifdef GOSSIPSIM_WITH_MPI
#include "sim/mpi/mpi_cluster.hpp"
#endif

namespace gossipsim {

std::unique_ptr<Cluster> join_cluster(bool is_shard) {
  // Starting MPI without a launcher takes a good part of a second, so ask the environment first.
  const auto counts_several = [](const char* name) {
    const char* size = std::getenv(name);
    return size != nullptr && parse_integer(size).value_or(1) > 1;
  };
  // srun starts tasks with or without MPI, and those that name their own shards need none.
  const bool is_from_mpirun = std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr;
  if (is_shard && !is_from_mpirun && std::getenv("SLURM_STEP_NUM_TASKS") != nullptr) return nullptr;
  if (std::ranges::none_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"},
                           counts_several))
    return nullptr;
#ifdef GOSSIPSIM_WITH_MPI
  return join_mpi_cluster();
#else
  throw InputError(
      "this gossipsim was built without MPI; build it with MPI, or use --shard and merge");
#endif
}

}  // namespace gossipsim
