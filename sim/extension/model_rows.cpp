#include "sim/extension/model_rows.hpp"

#include <cstdint>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {

Holders Holders::of(const Dataset& data, const Shares& shares, Naming name_of) {
  const Matrix& matrix = *data.matrix;
  // Python is handed a copy.
  check_memory(2 * sizeof(double) * static_cast<double>(matrix.rows()) *
                   static_cast<double>(matrix.columns()),
               "these rows with all their zeros, as a model takes them,");
  const auto dense = std::make_shared<DenseRows>();
  dense->features.setZero(matrix.rows(), matrix.columns());
  dense->labels.resize(matrix.rows());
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
