#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/readers/square_matrix.hpp"
#include "core/tables/columns.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// What the readers made of a scenario's files, by input_key, for a live page to carry.
struct ParsedInputs {
  /// While one lives, its thread's readers note here what they read; in a page, they look it up.
  class Scope {
   public:
    explicit Scope(ParsedInputs& inputs);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    ParsedInputs* outer_;
  };

  /// Null outside a scope.
  static ParsedInputs* current();

  std::map<std::string, GraphDraft> graphs;
  std::map<std::string, Dataset> datasets;
  std::map<std::string, SquareMatrix> matrices;
  std::map<std::string, std::vector<std::string>> owners;
};

/// A file's name without its folders, which a page must not give away.
std::string file_name(const Node& path);

/// Names one reading of a resolved path.
std::string input_key(const Node& path,
                      const std::optional<ColumnChoice>& attribute = std::nullopt);

}  // namespace gossipsim
