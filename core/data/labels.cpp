#include "core/data/labels.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace gossipsim {

void make_labels_binary(Dataset& data, Remarks& remarks) {
  std::vector<double> values = data.labels;
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() != 2) {
    constexpr std::size_t kShown = 5;
    std::string list;
    for (std::size_t k = 0; k < std::min(values.size(), kShown); ++k) {
      list += fmt::format("{}{}", k > 0 ? ", " : "", values[k]);
    }
    throw InputError(
        fmt::format("classification needs exactly two label values, but the data has {} ({}{})",
                    values.size(), list, values.size() > kShown ? ", ..." : ""));
  }
  if (values[0] == -1 && values[1] == 1) return;
  for (double& label : data.labels) label = label == values[1] ? 1 : -1;
  remarks.notes.push_back(fmt::format("label {} is read as -1 and {} as +1", values[0], values[1]));
}

}  // namespace gossipsim
