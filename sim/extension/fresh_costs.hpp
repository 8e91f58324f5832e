#pragma once
// A user's cost may keep state, such as a random generator. None of it must pass between runs.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <gossipsim/cost.hpp>

#include "sim/extension/own_objects.hpp"

namespace gossipsim {

using Costs = std::vector<std::unique_ptr<const api::Cost>>;
/// Returns none if these cannot be copied.
using CostCopier = std::function<Costs(const Costs&)>;

/// Gives copies of them, or where there can be none, themselves.
Source<Costs> copies_of(Costs costs, const CostCopier& copy);

struct FreshCosts {
  /// Every agent's cost, as it was before its first use. Any thread may call it.
  Source<Costs> take;
  /// An agent whose cost no way of taking it gave alike twice.
  std::optional<std::size_t> unrepeatable;
};

/// Makes the costs, and tries out how to have them afresh: as copies, or without a copier as they
/// are; or else by making them again. That comes last, since `make` may draw other costs each time.
FreshCosts fresh_costs(const std::function<Costs()>& make, const CostCopier& copy,
                       std::size_t dimension);

/// A point at which costs are put to the test.
api::Vector probing_point(std::size_t dimension);

}  // namespace gossipsim
