#include "sim/extension/model_rows.hpp"

#include <cstdint>
#include <iterator>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {

void DenseRows::take(const RowBlock& rows, std::span<const std::uint32_t> places) {
  features.resize(std::ssize(places), rows.features.cols());
  labels.resize(std::ssize(places));
  for (Index k = 0; k < labels.size(); ++k) {
    features.row(k) = rows.features.row(places[k]);
    labels[k] = rows.labels[places[k]];
  }
}

Holders Holders::of(const Dataset& data, const Shares& shares, Naming name_of) {
  const Matrix& matrix = *data.matrix;
  const Index rows = std::ssize(rows_in(shares));
  // Python is handed a copy.
  check_memory(
      2 * sizeof(double) * static_cast<double>(rows) * static_cast<double>(matrix.columns()),
      "these rows with all their zeros, as a model takes them,");
  const auto dense = std::make_shared<DenseRows>();
  dense->features.setZero(rows, matrix.columns());
  dense->labels.resize(rows);
  Holders holders{dense, {0}, std::move(name_of)};
  Index next = 0;
  for (const auto& share : shares) {
    for (const std::uint32_t row : share) {
      matrix.add_row(row, 1, dense->features.row(next).data());
      dense->labels[next++] = data.labels[row];
    }
    holders.starts.push_back(next);
  }
  return holders;
}

Holders Holders::of_all(const Dataset& data, const std::string& name) {
  return of(data, {plain_order<std::uint32_t>(data.rows())}, [name](AgentIndex) { return name; });
}

Holders Holders::joined(const std::shared_ptr<const Holders>& parts) {
  return {parts->rows,
          {0, parts->starts.back()},
          [](AgentIndex) { return "the rows of all agents"; },
          parts};
}

Holders Holders::among(std::span<const AgentIndex> some) const {
  std::vector<std::uint32_t> places;
  std::vector<Index> ends{0};
  for (const AgentIndex holder : some) {
    for (Index place = starts[holder]; place < starts[holder + 1]; ++place) places.push_back(place);
    ends.push_back(std::ssize(places));
  }
  if (places.empty()) throw InputError("they hold no rows");
  return {only(places).rows, ends,
          [name = name_of, holders = std::vector(some.begin(), some.end())](AgentIndex holder) {
            return name(holders[holder]);
          }};
}

Holders Holders::only(std::span<const std::uint32_t> places) const {
  const auto some = std::make_shared<DenseRows>();
  some->take({*rows, 0, starts.back()}, places);
  return {some, {0, some->labels.size()}, [](AgentIndex) { return "a draw of rows"; }};
}

Holders Holders::longest_row_of(AgentIndex holder) const {
  Index longest = 0;
  block(holder).features.rowwise().squaredNorm().maxCoeff(&longest);
  longest += starts[holder];
  return {rows, {longest, longest + 1}, [name = name_of(holder)](AgentIndex) { return name; }};
}

void Holders::visit(AgentIndex holder, const std::string& title,
                    const std::function<void(const RowBlock&)>& use) const {
  try {
    if (size_of(holder) > 0) use(block(holder));
  } catch (const std::invalid_argument& fault) {
    for (AgentIndex part = 0; finer && part < finer->count(); ++part)
      finer->visit(part, title, use);
    throw InputError(fmt::format("{}, for {}: {}", title, name_of(holder), fault.what()));
  }
}

}  // namespace gossipsim
