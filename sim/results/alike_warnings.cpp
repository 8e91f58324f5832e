#include "sim/results/alike_warnings.hpp"

#include <algorithm>
#include <cstddef>

#include <fmt/format.h>

namespace gossipsim {
namespace {

constexpr std::string_view kOfDraw = "in replication ";

}  // namespace

std::string of_draw(unsigned replication, std::string_view warning) {
  return fmt::format("{}{}: {}", kOfDraw, replication, warning);
}

// Only a number that starts a word is left out, so a key's path and place still tell two apart.
std::string gist_of(std::string_view warning) {
  if (warning.starts_with(kOfDraw))
    warning.remove_prefix(std::min(warning.find(':') + 2, warning.size()));
  std::string gist;
  for (std::size_t at = 0; at < warning.size();) {
    const bool starts_word =
        at == 0 || std::string_view(" ([\"").find(warning[at - 1]) != gist.npos;
    if (starts_word && warning.find_first_of("0123456789-", at) == at) {
      at = std::min(warning.find_first_not_of("0123456789.e+-", at), warning.size());
    } else {
      gist += warning[at++];
    }
  }
  return gist;
}

std::string gist_across_draws(std::string_view warning) {
  return warning.starts_with(kOfDraw) ? gist_of(warning) : std::string(warning);
}

}  // namespace gossipsim
