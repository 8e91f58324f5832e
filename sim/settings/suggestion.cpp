#include "sim/settings/suggestion.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view given, const std::vector<std::string>& names) {
  const std::string lower = to_lower(given);
  const std::string* nearest = nullptr;
  std::size_t least = 2 + std::min<std::size_t>(lower.size() / 5, 2);
  for (const std::string& name : names) {
    const std::size_t distance =
        std::ranges::is_permutation(lower, name) ? 1 : edit_distance(lower, to_lower(name));
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  if (nearest != nullptr) return fmt::format("did you mean \"{}\"?", *nearest);
  return fmt::format("the choices are: {}", joined_text(names, ", "));
}

}  // namespace gossipsim
