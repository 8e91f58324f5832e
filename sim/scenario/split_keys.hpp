#pragma once
// A problem's `split`: who holds which rows.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "core/data/dataset.hpp"
#include "core/data/split.hpp"
#include "core/graph/graph.hpp"
#include "core/tables/columns.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Key split_key();

std::optional<ColumnChoice> owner_column(const Node& problem);
/// Fills in the owners, if the split names them. To be called before any row is held out.
void find_owners(const Node& problem, const Graph& graph, Dataset& data, Remarks& remarks);

struct Dealt {
  std::shared_ptr<const Shares> to_agents;
  /// Throws InputError, without a place, if the rows cannot be dealt to so many.
  std::function<Shares(std::size_t)> to_batches;
};

Dealt deal(const Node& split, const std::shared_ptr<const Dataset>& data, const Graph& graph,
           const Streams& streams, Remarks& remarks);

}  // namespace gossipsim
