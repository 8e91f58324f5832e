#include "sim/results/run_order.hpp"

#include <algorithm>

namespace gossipsim {

void RunOrder::add_point(std::uint32_t algorithms, std::uint32_t replications) {
  firsts_.push_back(runs() + std::uint64_t{algorithms} * replications);
  first_cases_.push_back(first_cases_.back() + algorithms);
  replications_.push_back(replications);
}

std::uint64_t RunOrder::index(const RunId& id) const {
  return firsts_[id.point] + std::uint64_t{id.algorithm} * replications_[id.point] + id.replication;
}

bool RunOrder::holds(const RunId& id) const {
  return id.point < replications_.size() && id.replication < replications_[id.point] &&
         index(id) < firsts_[id.point + 1];
}

std::uint64_t RunOrder::shard_of(const RunId& id, std::uint64_t shards) const {
  return (by_cases_ ? first_cases_[id.point] + id.algorithm : index(id)) % shards;
}

RunId RunOrder::scheduled(std::uint64_t position) const {
  const auto point =
      static_cast<std::uint32_t>(std::ranges::upper_bound(firsts_, position) - firsts_.begin() - 1);
  const std::uint64_t algorithms = (firsts_[point + 1] - firsts_[point]) / replications_[point];
  const std::uint64_t within = position - firsts_[point];
  return {point, static_cast<std::uint32_t>(within % algorithms),
          static_cast<std::uint32_t>(within / algorithms)};
}

}  // namespace gossipsim
