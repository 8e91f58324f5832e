#include "core/data/split.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/error.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

using Rows = std::span<const std::uint32_t>;

Shares deal_evenly(Rows rows, std::size_t agents) {
  Shares shares(agents);
  const std::size_t each = rows.size() / agents;
  const std::size_t spare = rows.size() % agents;
  for (std::size_t agent = 0; agent < agents; ++agent) {
    const Rows own = rows.first(each + (agent < spare ? 1 : 0));
    shares[agent].assign(own.begin(), own.end());
    rows = rows.subspan(own.size());
  }
  return shares;
}

// Running totals of gamma draws, made through logarithms because a small alpha underflows them all.
std::vector<double> dirichlet_totals(std::size_t agents, double alpha, Rng& rng) {
  alpha = std::clamp(alpha, 1e-100, 1e100);
  std::vector<double> totals(agents);
  for (double& draw : totals) {
    draw = std::log(rng.gamma(alpha + 1));
    draw -= rng.exponential() / alpha;
  }
  const double largest = *std::max_element(totals.begin(), totals.end());
  double sum = 0;
  for (double& draw : totals) draw = sum += std::exp(draw - largest);
  return totals;
}

void deal_class(Rows rows, double alpha, Rng& rng, Shares& shares) {
  const std::vector<double> totals = dirichlet_totals(shares.size(), alpha, rng);
  const double spacing = totals.back() / static_cast<double>(rows.size());
  // A random offset keeps the rounding from favouring any agent.
  const double offset = rng.uniform();
  std::size_t agent = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const double position = (static_cast<double>(k) + offset) * spacing;
    while (agent + 1 < shares.size() && totals[agent] < position) ++agent;
    shares[agent].push_back(rows[k]);
  }
}

}  // namespace

Shares deal_rows(std::span<const double> labels, std::size_t agents, const Split& split, Rng& rng) {
  using Kind = Split::Kind;
  auto order = plain_order<std::uint32_t>(labels.size());
  const auto by_label = [&](std::uint32_t a, std::uint32_t b) { return labels[a] < labels[b]; };
  const bool dirichlet = split.kind == Kind::kDirichlet;
  if (dirichlet || split.kind == Kind::kShuffled) rng.shuffle(order);
  if (dirichlet || split.kind == Kind::kByLabel) {
    std::stable_sort(order.begin(), order.end(), by_label);
  }
  if (!dirichlet) return deal_evenly(order, agents);

  Shares shares(agents);
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::upper_bound(first, order.end(), *first, by_label);
    deal_class(Rows(order).subspan(first - order.begin(), last - first), split.alpha, rng, shares);
    first = last;
  }
  return shares;
}

std::vector<std::uint32_t> rows_in(const Shares& shares) {
  std::vector<std::uint32_t> rows;
  for (const auto& share : shares) rows.insert(rows.end(), share.begin(), share.end());
  std::sort(rows.begin(), rows.end());
  return rows;
}

Shares shares_of(std::span<const AgentIndex> agents, const Shares& shares) {
  Shares some;
  for (const AgentIndex agent : agents) some.push_back(shares[agent]);
  if (std::ranges::all_of(some, &Shares::value_type::empty)) throw InputError("they hold no rows");
  return some;
}

Shares windows_of(const Shares& shares, std::size_t size, std::uint64_t periods) {
  Shares windows;
  for (const auto& share : shares) {
    const std::uint64_t rows = share.size();
    const std::uint64_t first = rows > size ? periods % (10 * rows) * size / 10 : 0;
    auto& window = windows.emplace_back(std::min(size, share.size()));
    for (std::size_t k = 0; k < window.size(); ++k) window[k] = share[(first + k) % rows];
  }
  return windows;
}

}  // namespace gossipsim
