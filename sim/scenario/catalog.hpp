#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/algorithms/algorithm.hpp"
#include "sim/scenario/adversary.hpp"
#include "sim/scenario/problem.hpp"

namespace gossipsim {

/// What a front brings beside the built-in types.
struct Additions {
  std::vector<AlgorithmType> algorithms;
  std::vector<ProblemRecipe> problems;
  std::vector<PenaltyRecipe> penalties;
  std::vector<AttackRecipe> attacks;
  std::vector<Measure> measures;    ///< For every run, after the problem's own.
  std::optional<GraphDraft> graph;  ///< The topology `given`.
  /// Of the code behind a type or measure, by its name, where a front can tell.
  std::map<std::string, std::string> code_digests;
};

/// All that a scenario can name. It must outlive what is read or built with it.
class Catalog {
 public:
  /// Throws std::invalid_argument if a name is taken by another addition, or was in release 1.
  explicit Catalog(Additions additions = {});

  /// The protocols, then the one-machine solvers, then the additions.
  const std::vector<AlgorithmType>& algorithms() const { return algorithms_; }
  const std::vector<ProblemRecipe>& problems() const { return problems_; }
  const std::vector<PenaltyRecipe>& penalties() const { return penalties_; }
  const std::vector<AttackRecipe>& attacks() const { return attacks_; }
  const std::vector<Measure>& measures() const { return measures_; }
  const GraphDraft* given_graph() const { return graph_ ? &*graph_ : nullptr; }
  /// Of the types among the additions.
  const std::vector<std::string>& own_type_names() const { return own_type_names_; }
  const std::map<std::string, std::string>& code_digests() const { return code_digests_; }

  /// Every key that a scenario may have.
  const Shape& shape() const { return shape_; }
  /// Of built-in types whose names users' own have taken.
  const std::vector<std::string>& displaced_names() const { return displaced_names_; }

 private:
  std::vector<AlgorithmType> algorithms_;
  std::vector<ProblemRecipe> problems_;
  std::vector<PenaltyRecipe> penalties_;
  std::vector<AttackRecipe> attacks_;
  std::vector<Measure> measures_;
  std::optional<GraphDraft> graph_;
  std::map<std::string, std::string> code_digests_;
  std::vector<std::string> own_type_names_;
  std::vector<std::string> displaced_names_;
  Shape shape_;
};

bool is_type_of_release_2(std::string_view name);

}  // namespace gossipsim
