#include "sim/study/holdings.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace gossipsim {
namespace {

// More would not be told apart in a picture.
constexpr std::size_t kMostClasses = 20;

// Each label with its name in the file; none if the labels are measurements.
std::map<double, std::string> classes_of(const Dataset& data) {
  std::map<double, std::string> names;
  for (const double label : data.labels) {
    names.try_emplace(label);
    if (names.size() > kMostClasses || label != std::floor(label)) return {};
  }
  for (const auto& [name, label] : data.reading.label_of_class) {
    if (names.contains(label)) names[label] = names[label].empty() ? name : "the others";
  }
  for (auto& [label, name] : names) {
    if (name.empty()) name = fmt::format("{}", label);
  }
  return names;
}

}  // namespace

Holdings describe_holdings(const Model& model) {
  const Shares& shares = *model.shares;
  Holdings holdings;
  for (AgentIndex agent = 0; agent < shares.size(); ++agent) {
    holdings.rows.push_back(shares[agent].size());
    holdings.ids.push_back(model.graph->id(agent));
  }
  for (const auto& [label, name] : classes_of(*model.data)) {
    holdings.classes.push_back(name);
    std::vector<std::size_t>& counts = holdings.rows_by_class.emplace_back(shares.size());
    for (AgentIndex agent = 0; agent < shares.size(); ++agent) {
      for (const std::uint32_t row : shares[agent])
        counts[agent] += model.data->labels[row] == label ? 1 : 0;
    }
  }
  return holdings;
}

}  // namespace gossipsim
