#pragma once
// Rows that are kept from the agents, to judge their models by.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "core/data/dataset.hpp"
#include "core/random/rng.hpp"
#include "core/support/remarks.hpp"

namespace gossipsim {

/// Those rows, with so many features.
Dataset part_of(const Dataset& data, std::span<const std::uint32_t> rows, std::size_t features);

/// Moves this share of the rows, drawn at random, out of `data`. Both parts keep their order.
/// Throws InputError, without a place, if one would be empty.
Dataset hold_out(Dataset& data, double share, Rng& rng);

/// Gives the rows of a file the features of the training rows. LIBSVM leaves zeros out, so it may
/// have fewer or more; for other formats a difference throws InputError.
void match_features(Dataset& test, const Dataset& training, const std::string& file,
                    Remarks& remarks);

}  // namespace gossipsim
