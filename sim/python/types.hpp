#pragma once

#include <map>
#include <optional>
#include <string>

#include <gossipsim/program.hpp>

#include "sim/python/arrays.hpp"
#include "sim/scenario/catalog.hpp"

namespace gossipsim::python {

/// The catalog with a user's Python types. It is made and destroyed with the interpreter's lock.
class Types {
 public:
  /// From `Recipes` of analysis/gossipsim/simulation/recipes.py, which must outlive it.
  explicit Types(nb::handle recipes);
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;

  const Catalog& catalog() const { return *catalog_; }
  /// Whether runs need the interpreter, as those of a compiled method do not.
  bool runs_python() const { return runs_python_; }

 private:
  /// A type with the values of its plain keys. What is built from it refers to it.
  template <class Type>
  struct Bound {
    nb::dict keys;
    Type type;
  };

  AlgorithmType algorithm_of(nb::handle recipe);
  ProblemRecipe cost_of(nb::handle recipe);
  ProblemRecipe model_of(nb::handle recipe);
  PenaltyRecipe penalty_of(nb::handle recipe);

  std::map<std::string, Bound<api::ProtocolType>> methods_;  // By name and values.
  std::map<std::string, Bound<api::ProblemType>> costs_;
  std::map<std::string, Bound<api::ModelType>> models_;
  std::map<std::string, Bound<api::PenaltyType>> penalties_;
  std::optional<Catalog> catalog_;
  bool runs_python_ = false;
};

}  // namespace gossipsim::python
