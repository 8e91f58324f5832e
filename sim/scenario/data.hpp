#pragma once

#include <memory>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/data/split.hpp"
#include "core/random/rng.hpp"
#include "core/support/remarks.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

enum class Labels { kNumbers, kTwoClasses, kClasses };

struct BuiltData {
  std::shared_ptr<const Dataset> data;
  std::vector<double> truth;            ///< Of generated data, where it is known.
  std::shared_ptr<const Dataset> test;  ///< Null without `test`.
};

Shape data_shape();
/// From a problem's `data` and `test`.
BuiltData build_data(const Node& problem, Labels labels, const Streams& streams, Remarks& remarks);

Shape split_shape();
Split read_split(const Node& split);

}  // namespace gossipsim
