#pragma once

#include <memory>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "core/support/remarks.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// With kAny, numbers stay as they are; two other classes are ±1, and more count from 0.
enum class Labels { kNumbers, kTwoClasses, kClasses, kAny };

inline bool needs_classes(Labels labels) {
  return labels == Labels::kTwoClasses || labels == Labels::kClasses;
}

struct BuiltData {
  std::shared_ptr<const Dataset> data;
  std::vector<double> truth;            ///< Of generated data, where it is known.
  std::shared_ptr<const Dataset> test;  ///< Null without `test`.
};

Key data_key();
/// From a problem's `data` and `test`, with the owners that its `split` names.
BuiltData build_data(const Node& problem, Labels labels, const Graph& graph, const Streams& streams,
                     Remarks& remarks);

}  // namespace gossipsim
