#include "sim/protocols/registry.hpp"

#include "sim/protocols/round_rules.hpp"

namespace gossipsim {

// Each is defined in the file of its name.
AlgorithmType async_admm(), sync_admm(), distributed_admmds(), daspdsds(), gossip_gradient(),
    distributed_cdpd(), gradient_tracking(), pg_extra(), sync_gradient(), gossip_average(),
    push_sum(), nids(), diging(), apapc(), async_pg_extra(), choco_sgd(), accelerated_gossip(),
    push_diging(), gradient_push(), ad_psgd(), fedavg(), scaffold(), fedbuff(), led(), lead(),
    async_gradient();

std::vector<AlgorithmType> protocol_types() {
  std::vector<AlgorithmType> types;
  for (const auto describe : {async_admm,
                              sync_admm,
                              distributed_admmds,
                              daspdsds,
                              gossip_gradient,
                              distributed_cdpd,
                              gradient_tracking,
                              pg_extra,
                              sync_gradient,
                              gossip_average,
                              push_sum,
                              nids,
                              diging,
                              apapc,
                              async_pg_extra,
                              choco_sgd,
                              accelerated_gossip,
                              push_diging,
                              gradient_push,
                              ad_psgd,
                              fedavg,
                              scaffold,
                              fedbuff,
                              led,
                              lead,
                              async_gradient}) {
    AlgorithmType& type = types.emplace_back(describe());
    type.in_rounds = RoundRules::are_taken_by(type.declaration);
  }
  return types;
}

}  // namespace gossipsim
