#include "sim/scenario/arc_delays.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/coordinates.hpp"
#include "core/graph/readers/square_matrix.hpp"
#include "core/text/tokens.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/scenario/input_files.hpp"

namespace gossipsim {
namespace {

DelayLaw fixed_per_arc(const Node& delay, std::vector<double> delays) {
  const double total = std::accumulate(delays.begin(), delays.end(), 0.0);
  if (!std::isfinite(total)) delay.fail("the delays are too large to represent");
  return {.kind = DelayLaw::Kind::kPerArc,
          .mean = delays.empty() ? 0 : total / static_cast<double>(delays.size()),
          .per_arc = std::move(delays)};
}

std::string agent_with_label(const Graph& graph, AgentIndex agent) {
  const bool labelled = !graph.labels().empty() && graph.labels()[agent] != graph.id(agent);
  return quote(graph.id(agent)) + (labelled ? " (" + quote(graph.labels()[agent]) + ")" : "");
}

std::string fallback_clause(std::size_t arcs, const Graph& graph) {
  return arcs == 0 ? "" : fmt::format("; the fallback on {} of {} links", arcs / 2, graph.edges());
}

constexpr std::size_t kNoRow = -1;

std::vector<std::size_t> rows_by_name(const Node& delay, const std::vector<std::string>& names,
                                      const Graph& graph) {
  std::vector<std::size_t> rows(graph.agents(), kNoRow);
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (const auto agent = graph.find_agent(names[row])) rows[*agent] = row;
  }
  if (const auto lost = std::find(rows.begin(), rows.end(), kNoRow); lost != rows.end()) {
    delay.fail(fmt::format("the matrix has no row for agent {}; its rows go from {} to {}",
                           quote(graph.id(lost - rows.begin())), quote(names.front()),
                           quote(names.back())));
  }
  return rows;
}

// Order alone cannot match a larger matrix: nothing says which of its rows were dropped.
std::vector<std::size_t> rows_of_agents(const Node& delay, const SquareMatrix& matrix,
                                        const Graph& graph) {
  std::vector<std::string> names = matrix.names;
  if (delay.has("first_id")) {
    names.resize(matrix.size);
    for (std::size_t row = 0; row < matrix.size; ++row) {
      names[row] = std::to_string(delay["first_id"].count() + row);
    }
  }
  if (!names.empty()) return rows_by_name(delay, names, graph);
  if (matrix.size != graph.agents()) {
    delay.fail(fmt::format(
        "the matrix has {} rows, but the graph has {} agents{}", matrix.size, graph.agents(),
        matrix.size < graph.agents()
            ? ""
            : R"(; if "component: largest" dropped the others, set "first_id" to the id of the )"
              "first row, or put the ids in a header"));
  }
  std::vector<std::size_t> rows(matrix.size);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

// One for each arc; not a number where the link has none. A file is read again, so that no graph
// need keep attributes that nothing uses.
std::vector<double> arc_attributes(const Node& attribute, const Topology& topology) {
  const Graph& graph = topology.graph;
  if (topology.key == nullptr || topology.key->type() != "file") {
    if (attribute.text != "weight" || graph.weights().empty())
      attribute.fail("only a graph file's edges have attributes, and weighted edges a \"weight\"");
    return graph.weights();
  }
  Remarks said_before;
  const GraphDraft draft = attribute.blamed_for(
      [&] { return read_topology_file(*topology.key, column_choice(attribute), said_before); });
  const auto agent = [&](AgentIndex index) {
    return graph.find_agent(draft.ids.empty() ? std::to_string(index + 1) : draft.ids[index]);
  };
  std::vector<double> values(graph.arcs(), std::nan(""));
  for (std::size_t k = 0; k < draft.weights.size(); ++k) {
    const auto from = agent(draft.edges[k].a);
    const auto to = agent(draft.edges[k].b);
    const auto arc = from && to ? graph.find_arc(*from, *to) : std::nullopt;
    if (arc && std::isnan(values[*arc])) values[*arc] = draft.weights[k];
  }
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    if (std::isnan(values[arc])) values[arc] = values[graph.reverse(arc)];
  }
  return values;
}

}  // namespace

DelayLaw delay_by_edge(const Node& delay, const Topology& topology, Remarks& remarks) {
  const Graph& graph = topology.graph;
  const std::string name = quote(delay["attribute"].text);
  std::vector<double> delays = arc_attributes(delay["attribute"], topology);
  std::size_t bare_arcs = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const bool is_bare = std::isnan(delays[arc]);
    if (delays[arc] < 0 || (is_bare && !delay.has("fallback"))) {
      delay.fail(fmt::format("the link between {} and {} has {} {}{}",
                             quote(graph.id(graph.source(arc))), quote(graph.id(graph.target(arc))),
                             is_bare ? "no" : "a negative", name,
                             is_bare ? R"(; add it, or set "fallback" to such links' delay)" : ""));
    }
    delays[arc] = is_bare ? delay["fallback"].number() : delay["scale"].number() * delays[arc];
    bare_arcs += is_bare ? 1 : 0;
  }
  DelayLaw law = fixed_per_arc(delay, std::move(delays));
  remarks.notes.push_back(fmt::format("delays from the edges' {}, with mean {:.6g}{}", name,
                                      law.mean, fallback_clause(bare_arcs, graph)));
  return law;
}

DelayLaw delay_by_distance(const Node& delay, const Topology& topology, Remarks& remarks) {
  const Graph& graph = topology.graph;
  const std::vector<Point>& positions = graph.positions();
  if (positions.empty()) {
    delay.fail("distance needs coordinates; use a geometric topology, or a graph file with them");
  }
  const auto lost = std::find_if_not(positions.begin(), positions.end(), is_known);
  if (lost != positions.end() && !delay.has("fallback")) {
    delay.fail(fmt::format(
        R"(agent {} has no coordinates ({} of {} have none); add them, or set "fallback" to the delay of such agents' links)",
        agent_with_label(graph, lost - positions.begin()),
        positions.end() - lost - std::count_if(lost, positions.end(), is_known), graph.agents()));
  }
  const double speed = delay["speed"].number();
  std::vector<double> delays(graph.arcs());
  std::size_t unplaced_arcs = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const AgentIndex from = graph.source(arc);
    const AgentIndex to = graph.target(arc);
    const bool is_placed = is_known(positions[from]) && is_known(positions[to]);
    delays[arc] =
        is_placed ? distance_between(graph, from, to) / speed : delay["fallback"].number();
    unplaced_arcs += is_placed ? 0 : 1;
  }
  DelayLaw law = fixed_per_arc(delay, std::move(delays));
  remarks.notes.push_back(
      fmt::format("delays from {}, with mean {:.6g}{}",
                  graph.geographic() ? "great-circle distances in km" : "straight-line distances",
                  law.mean, fallback_clause(unplaced_arcs, graph)));
  return law;
}

DelayLaw delay_by_matrix(const Node& delay, const Topology& topology, Remarks& remarks) {
  const Graph& graph = topology.graph;
  const std::string& path = delay["path"].text;
  const SquareMatrix matrix = delay.blamed_for([&] { return read_delay_file(delay, remarks); });
  const std::vector<std::size_t> rows = rows_of_agents(delay, matrix, graph);
  const double scale = delay["scale"].number();
  std::vector<double> delays(graph.arcs());
  std::size_t borrowed = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double forth = matrix.at(rows[graph.source(arc)], rows[graph.target(arc)]);
    const double back = matrix.at(rows[graph.target(arc)], rows[graph.source(arc)]);
    if (!(forth >= 0) && !(back >= 0)) {
      delay.fail(fmt::format("the link between {} and {} has only missing or negative entries",
                             quote(graph.id(graph.source(arc))),
                             quote(graph.id(graph.target(arc)))));
    }
    // Measurements use zero for a probe that failed.
    if (!(forth > 0) && back > 0) ++borrowed;
    delays[arc] = scale * (forth > 0 ? forth : std::fmax(back, 0));
  }
  if (const auto instant = std::count(delays.begin(), delays.end(), 0.0) / 2; instant > 0) {
    remarks.warnings.push_back(
        delay.located(fmt::format("links with no positive entry either way have no delay: {} of {}",
                                  instant, graph.edges())));
  }
  DelayLaw law = fixed_per_arc(delay, std::move(delays));
  remarks.notes.push_back(fmt::format(
      "{}: read as a delay matrix of {} rows, matched by {}; mean delay {:.6g}{}", path,
      matrix.size, matrix.names.empty() && !delay.has("first_id") ? "order" : "id", law.mean,
      borrowed == 0
          ? ""
          : fmt::format("; zero or missing entries taken from the other direction: {}", borrowed)));
  return law;
}

}  // namespace gossipsim
