#include "sim/protocols/gains.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

std::vector<double> stable_gains(const Model& model) {
  const Graph& graph = *model.graph;
  if (!model.rules.gain_allows_for_delay || graph.arcs() == 0) return {0.5};
  const Timing timing(model);
  std::vector<double> gains(graph.arcs());
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc)
    gains[arc] = 1 / (2 * (1 + timing.lag(graph.reverse(arc))));
  return gains;
}

}  // namespace

Key Gains::key() {
  return automatic_share_key(
      "gain", "the share of the difference that an exchange moves; the paper has 0.5");
}

Gains::Gains(Setup& setup) {
  std::vector<double> stable = stable_gains(setup.model());
  const auto [least, greatest] = std::ranges::minmax(stable);
  if (setup.is_auto("gain") && least < greatest) {
    setup.note("gain",
               fmt::format("auto gives each link its own, from {:.3g} to {:.3g}", least, greatest));
    common_ =
        std::accumulate(stable.begin(), stable.end(), 0.0) / static_cast<double>(stable.size());
    by_arc_ = std::make_shared<const std::vector<double>>(std::move(stable));
    return;
  }
  common_ = setup.number("gain", [gain = least] { return gain; });
  if (common_ > 2 * least) {
    setup.warn("gain", fmt::format("{} is above {:.4g} = 1/(1 + lag), and replies come too late "
                                   "for it; the run may diverge",
                                   common_, 2 * least));
  }
}

void warn_of_dropped_replies(const Setup& setup) {
  const std::optional<Compute>& compute = setup.model().network.compute;
  if (!compute || compute->keeps_all_messages || setup.graph().edges() == 0) return;
  setup.warn(
      "a busy agent may drop a reply, which shifts the average for good; write "
      "compute: {mean: ..., inbox: all}");
}

}  // namespace gossipsim
