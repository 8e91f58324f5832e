#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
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
  /// The blocks of weights that a model has: 1, or for softmax the classes, labelled from 0.
  std::size_t outputs = 1;

  /// How its file was read, so that a file of test rows is read alike.
  struct Reading {
    std::map<std::string, double> label_of_class;  ///< Empty where labels are plain numbers.
    std::vector<std::string> feature_names;        ///< From a table's header.
    std::string label_name;
    std::vector<std::string> column_names;  ///< Those two, and the columns left out.
    std::optional<bool> counts_from_zero;   ///< Of LIBSVM's indices.
    std::vector<std::size_t> dropped_rows;  ///< Their places in the file, from 0 and rising.
    std::vector<std::string> owner_ids;     ///< What the owners' column says, for each row.
  } reading;
  /// The agent that holds each row, where the user has said so.
  std::vector<std::uint32_t> owners;

  std::size_t rows() const { return labels.size(); }
  std::size_t features() const;
  std::size_t nonzeros() const;
};

}  // namespace gossipsim
