#pragma once
// One entry of `sweep`: its values, and what they are called in the results.

#include <cstddef>
#include <vector>

#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

inline constexpr std::size_t kMaxSweepPoints = 100'000;

Shape sweep_shape();

std::vector<Node> swept_values(const Node& entry);
/// A listed item is a value, or `{label, value}`.
Node& swept_value_in(Node& item);

std::vector<Node> sweep_labels(const Node& entry, const std::vector<Node>& values);

}  // namespace gossipsim
