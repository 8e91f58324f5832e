#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace gossipsim {

class Matrix;

/// Readers refuse more, since every agent keeps several dense vectors of this length.
inline constexpr std::size_t kMaxFeatures = 30'000'000;

/// Examples to learn from: row i of the matrix goes with label i.
struct Dataset {
  std::shared_ptr<const Matrix> matrix;
  std::vector<double> labels;
  /// What the file called the labels −1 and +1; empty where it has no one name.
  std::array<std::string, 2> class_names;

  std::size_t rows() const { return labels.size(); }
  std::size_t features() const;
  std::size_t nonzeros() const;
};

}  // namespace gossipsim
