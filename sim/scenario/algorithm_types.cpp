#include "sim/scenario/algorithm_types.hpp"

#include "sim/centralized/method_types.hpp"
#include "sim/protocols/registry.hpp"

namespace gossipsim {

const std::vector<AlgorithmType>& algorithm_types() {
  static const std::vector<AlgorithmType> types = [] {
    std::vector<AlgorithmType> all = protocol_types();
    for (const auto& family : {splitting_types(), minibatch_types(), coordinate_types()}) {
      for (const AlgorithmType& type : family) all.emplace_back(type).on_one_machine = true;
    }
    return all;
  }();
  return types;
}

}  // namespace gossipsim
