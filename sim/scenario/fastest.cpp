#include "sim/scenario/fastest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/log.hpp"

namespace gossipsim {
namespace {

constexpr double kGapWorthAWarning = 0.01;

bool asks_for_rates(const Node& scenario) {
  const Node* rate = scenario["clocks"].find("rate");
  return rate != nullptr && rate->text == "fastest";
}

FastestActivation search_fastest(const Model& model, const Node& scenario) {
  std::vector<double> rates;
  for (AgentIndex agent = 0; !asks_for_rates(scenario) && agent < model.graph->agents(); ++agent)
    rates.push_back(model.network.clocks.rate(agent));
  log_line(LogLevel::kDetail, "searching for the fastest activation");
  const Node& selection = scenario["neighbor_selection"];
  return selection.blamed_for(
      [&] { return fastest_activation(*model.graph, rates, selection["floor"].number()); });
}

}  // namespace

void check_fastest(const Node& scenario, const Network& network) {
  if (network.selection != Selection::kFastest) {
    if (asks_for_rates(scenario))
      scenario["clocks"]["rate"].fail("fastest needs neighbor_selection: fastest as well");
  } else if (!network.clocks.has_rates()) {
    scenario["neighbor_selection"].fail(
        "fastest needs clocks with known rates: poisson, periodic or bernoulli");
  }
}

void settle_fastest(Model& model, const Node& scenario,
                    std::shared_ptr<const FastestActivation> known, Remarks& remarks) {
  Network& network = model.network;
  if (network.selection != Selection::kFastest) return;
  model.fastest = known
                      ? std::move(known)
                      : std::make_shared<const FastestActivation>(search_fastest(model, scenario));
  const Graph& graph = *model.graph;
  const std::vector<double>& arc_rates = model.fastest->arc_rates;
  std::vector<double> rates;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const double rate = rates.emplace_back(std::accumulate(
        arc_rates.begin() + graph.first_arc(agent), arc_rates.begin() + graph.end_arc(agent), 0.0));
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc)
      network.fastest_shares.push_back(rate > 0 ? arc_rates[arc] / rate : 1);
  }
  if (asks_for_rates(scenario) && graph.edges() > 0) network.clocks.values = std::move(rates);
  if (const double gap = certified_gap(*model.fastest); gap > kGapWorthAWarning) {
    remarks.warnings.push_back(scenario["neighbor_selection"].located(fmt::format(
        "the search ran out of work, and is only known to be within {:.2g}% of the fastest",
        100 * gap)));
  }
}

double certified_gap(const FastestActivation& found) {
  return found.bound > 0 ? std::max(0.0, 1 - found.connectivity / found.bound) : 0;
}

}  // namespace gossipsim
