#include "sim/algorithms/class_values.hpp"

#include <cstddef>
#include <string>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// 0 for the class −1 and 1 for +1. The file's own names come before those two.
std::size_t class_named(const Node& entry, const Dataset& data) {
  const auto number = parse_number(entry.key);
  for (std::size_t side = 0; side < 2; ++side) {
    const std::string& name = data.class_names[side];
    if (!name.empty() && (name == entry.key || (number && number == parse_number(name))))
      return side;
  }
  if (number == -1.0 || number == 1.0) return number == 1.0 ? 1 : 0;
  entry.fail(
      fmt::format("there is no class {}; use a label of the data, or -1 or 1", quote(entry.key)));
}

}  // namespace

std::array<std::optional<double>, 2> read_class_values(const Node& values, const Dataset& data) {
  std::array<std::optional<double>, 2> found;
  for (const Node& entry : values.items) {
    std::optional<double>& own = found[class_named(entry, data)];
    if (own) entry.fail("this class already has a value");
    own = entry.number();
  }
  return found;
}

}  // namespace gossipsim
