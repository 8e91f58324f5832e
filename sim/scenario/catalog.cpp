#include "sim/scenario/catalog.hpp"

#include <utility>

#include "sim/centralized/method_types.hpp"
#include "sim/protocols/registry.hpp"
#include "sim/scenario/scenario.hpp"

namespace gossipsim {

Catalog::Catalog(Additions additions)
    : algorithms_(protocol_types()),
      problems_(quadratic_problem_types()),
      measures_(std::move(additions.measures)),
      graph_(std::move(additions.graph)),
      code_digests_(std::move(additions.code_digests)) {
  for (const auto& family : {splitting_types(), minibatch_types(), coordinate_types()}) {
    for (const AlgorithmType& type : family) algorithms_.emplace_back(type).on_one_machine = true;
  }
  for (const ProblemRecipe& recipe : data_problem_types()) problems_.push_back(recipe);
  for (AlgorithmType& type : additions.algorithms) add_entry(algorithms_, std::move(type));
  for (ProblemRecipe& recipe : additions.problems) add_entry(problems_, std::move(recipe));
  shape_ = scenario_shape(*this);
}

}  // namespace gossipsim
