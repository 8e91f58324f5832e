#include "core/random/alias_table.hpp"

#include <algorithm>

namespace gossipsim {

std::vector<AliasEntry> make_alias_table(std::span<const double> weights) {
  const auto heaviest = std::ranges::max_element(weights);
  double total = 0;
  for (const double weight : weights) total += weight / *heaviest;

  std::vector<AliasEntry> table(weights.size());
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    // What rounding leaves unpaired falls to the heaviest index, never to one of weight 0.
    table[i] = {weights[i] / *heaviest / total * static_cast<double>(table.size()),
                static_cast<std::uint32_t>(heaviest - weights.begin())};
    (table[i].keep < 1 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    AliasEntry& taker = table[light.back()];
    light.pop_back();
    taker.alias = heavy.back();
    table[taker.alias].keep -= 1 - taker.keep;
    if (table[taker.alias].keep < 1) {
      light.push_back(taker.alias);
      heavy.pop_back();
    }
  }
  return table;
}

}  // namespace gossipsim
