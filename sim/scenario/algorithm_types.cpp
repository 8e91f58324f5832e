#include "sim/scenario/algorithm_types.hpp"

#include "sim/centralized/method_types.hpp"
#include "sim/protocols/registry.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {

namespace {

std::vector<AlgorithmType>& algorithm_catalog() {
  static std::vector<AlgorithmType> types = [] {
    std::vector<AlgorithmType> all = protocol_types();
    for (const auto& family : {splitting_types(), minibatch_types(), coordinate_types()}) {
      for (const AlgorithmType& type : family) all.emplace_back(type).on_one_machine = true;
    }
    return all;
  }();
  return types;
}

}  // namespace

const std::vector<AlgorithmType>& algorithm_types() { return algorithm_catalog(); }

void add_algorithm_type(AlgorithmType type) { add_entry(algorithm_catalog(), std::move(type)); }

}  // namespace gossipsim
