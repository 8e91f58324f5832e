#pragma once

#include "core/data/dataset.hpp"
#include "core/data/split.hpp"
#include "core/random/rng.hpp"
#include "core/support/remarks.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

enum class Labels { kNumbers, kTwoClasses };

Shape data_shape();
Dataset build_dataset(const Node& data, Labels labels, const Streams& streams, Remarks& remarks);

Shape split_shape();
Split read_split(const Node& split);

}  // namespace gossipsim
