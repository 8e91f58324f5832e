#pragma once
// The rows that a user's model is given, by who holds them.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <gossipsim/model.hpp>

#include "core/data/dataset.hpp"
#include "core/data/matrix.hpp"
#include "core/data/split.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

struct RowBlock;

struct DenseRows {
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> features;
  Vector labels;

  /// Becomes the rows at these places.
  void take(const RowBlock& rows, std::span<const std::uint32_t> places);
};

struct RowBlock {
  api::Features features;
  api::Labels labels;

  RowBlock(const DenseRows& rows, Index first, Index count)
      : features(rows.features.data() + first * rows.features.cols(), count, rows.features.cols()),
        labels(rows.labels.data() + first, count) {}
};

/// Blocks of rows, one after another, each with its holder.
struct Holders {
  using Naming = std::function<std::string(AgentIndex)>;

  std::shared_ptr<const DenseRows> rows;
  std::vector<Index> starts;  ///< With the end of the last.
  Naming name_of;             ///< As in `for agent "3"`.
  /// The same rows in smaller blocks, to say where a fault lies; else null.
  std::shared_ptr<const Holders> finer;

  /// Throws InputError, without a place, if dense rows would not fit in memory.
  static Holders of(const Dataset& data, const Shares& shares, Naming name_of);
  static Holders of_all(const Dataset& data, const std::string& name);
  static Holders joined(const std::shared_ptr<const Holders>& parts);

  std::size_t count() const { return starts.size() - 1; }
  Index size_of(AgentIndex holder) const { return starts[holder + 1] - starts[holder]; }
  RowBlock block(AgentIndex holder) const { return {*rows, starts[holder], size_of(holder)}; }
  /// Throws InputError, without a place, if none of them has a row.
  Holders among(std::span<const AgentIndex> some) const;
  /// One block of the rows at these places among all.
  Holders only(std::span<const std::uint32_t> places) const;
  /// Only the longest of its rows, of which it must have one.
  Holders longest_row_of(AgentIndex holder) const;

  /// Calls `use` with the holder's rows, if it has any. What a model does wrong is an
  /// invalid_argument, which becomes an InputError that names the class and the holder.
  void visit(AgentIndex holder, const std::string& title,
             const std::function<void(const RowBlock&)>& use) const;
};

}  // namespace gossipsim
