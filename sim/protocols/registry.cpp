#include "sim/protocols/registry.hpp"

namespace gossipsim {

// Each is defined in the file of its name.
AlgorithmType async_admm();
AlgorithmType sync_admm();
AlgorithmType distributed_admmds();
AlgorithmType daspdsds();
AlgorithmType gossip_gradient();

const std::vector<AlgorithmType>& algorithm_types() {
  static const std::vector<AlgorithmType> types{
      async_admm(), sync_admm(), distributed_admmds(), daspdsds(), gossip_gradient(),
  };
  return types;
}

}  // namespace gossipsim
