#pragma once
// Data sets drawn from a known model. Each throws InputError, without a place, if it would not fit.

#include <cstddef>
#include <vector>

#include "core/data/dataset.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {

struct GeneratedData {
  Dataset data;
  std::vector<double> truth;  ///< The x that made the labels; empty if no x is meant to be found.
};

/// Section 7 of Wen et al.: A is standard normal, the truth's non-zeros are uniform in [−2, 2], and
/// b = A x + noise of that standard deviation.
GeneratedData sparse_signal(std::size_t rows, std::size_t features, std::size_t nonzeros,
                            double noise, Rng& rng);

/// The truth is an array of zeros with boxes of constant value in it. A is normal with variance
/// 1/rows, so that its columns have about unit length.
GeneratedData blocky_volume(std::size_t rows, const std::vector<std::size_t>& shape,
                            std::size_t blocks, double noise, Rng& rng);

/// Rows of unit length whose features follow Zipf's law, as words do. A noisy linear score labels
/// the top `positive_share` of them +1, and the rest −1.
GeneratedData sparse_text(std::size_t rows, std::size_t features, double density,
                          double positive_share, Rng& rng);

/// Row i is of class i mod `classes`. It is that class's center plus standard normal noise, and the
/// centers lie about `distance` apart.
GeneratedData clusters(std::size_t rows, std::size_t features, std::size_t classes, double distance,
                       Rng& rng);

}  // namespace gossipsim
