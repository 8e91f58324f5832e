#include "sim/scenario/split_keys.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/algorithms/agent_ids.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/scenario/input_files.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

struct SplitType {
  Variant declaration;
  Split::Kind kind = Split::Kind::kContiguous;
};

const std::vector<SplitType>& split_types() {
  const Key except = optional("except", shape::either({shape::text(), shape::list(shape::text())}),
                              "agents that get no rows, such as a server");
  static const std::vector<SplitType> types{
      {{"contiguous", "blocks of rows, in order", {except}}},
      {{"shuffled", "blocks of rows in random order", {except}}, Split::Kind::kShuffled},
      {{"by-label", "blocks of rows sorted by label", {except}}, Split::Kind::kByLabel},
      {{"dirichlet",
        "each class dealt in Dirichlet shares",
        {required("alpha", shape::positive(), "the smaller, the more uneven"), except}},
       Split::Kind::kDirichlet},
      {{"owners",
        "you say who holds each row",
        {optional("column", column_shape(), "the column of the data that has the agents' ids"),
         optional("path", shape::path(), "or a file with an id for each row")}}}};
  return types;
}

// The key that says who holds each row; null if none does.
const Node* owners_key(const Node& problem) {
  const Node* counts = problem["data"].find("rows_per_agent");
  const Node* split = problem.find("split");
  const bool is_by_owners = split != nullptr && split->type() == "owners";
  if (counts == nullptr) {
    if (is_by_owners && split->items.size() != 2) split->fail(R"(give either "column" or "path")");
    return is_by_owners ? &split->items.back() : nullptr;
  }
  if (split == nullptr) counts->fail(problem.type() + " is not spread over agents");
  if (!split->is_default && !(is_by_owners && split->items.size() == 1))
    split->fail("the data already says which rows each agent holds; remove this");
  return counts;
}

// Tables often write the whole number 3 as 3.0.
AgentIndex owner_named(const Graph& graph, const std::string& id, std::size_t row,
                       const Node& place) {
  std::optional<AgentIndex> agent = graph.find_agent(id);
  if (const auto number = parse_number(id); number && !agent)
    agent = graph.find_agent(fmt::format("{}", *number));
  if (agent) return *agent;
  const std::string cause = fmt::format("the owner of row {} is {}", row + 1, quote(id));
  if (graph.agents() == 1) place.fail(cause + ", but there is only one agent; see \"topology\"");
  place.fail(fmt::format("{}, but there is no such agent; the {} agents run from {} to {}", cause,
                         graph.agents(), quote(graph.id(0)), quote(graph.id(graph.agents() - 1))));
}

std::vector<AgentIndex> owners_in_blocks(const Node& counts, const Graph& graph, std::size_t rows) {
  if (counts.items.size() != graph.agents()) {
    counts.fail(fmt::format("there are rows for {} agents, but the network has {}",
                            counts.items.size(), graph.agents()));
  }
  double sum = 0;
  for (const Node& count : counts.items) sum += count.number();
  if (sum != static_cast<double>(rows))
    counts.fail(fmt::format("these add up to {}, but the data has {} rows", sum, rows));
  std::vector<AgentIndex> owners;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent)
    owners.insert(owners.end(), counts.items[agent].count(), agent);
  return owners;
}

std::vector<AgentIndex> agents_with_rows(const Node* except, const Graph& graph) {
  std::vector<bool> is_left_out(graph.agents());
  if (except != nullptr) {
    for (const Node& id : except->is_list() ? except->items : std::vector{*except})
      is_left_out[agent_named(graph, id)] = true;
  }
  std::vector<AgentIndex> holders;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (!is_left_out[agent]) holders.push_back(agent);
  }
  if (except != nullptr && holders.empty()) except->fail("this leaves no agent to hold the rows");
  return holders;
}

}  // namespace

Key split_key() {
  return defaulted("split", choice_of(split_types()), "contiguous",
                   "how rows are dealt to agents or batches");
}

std::optional<ColumnChoice> owner_column(const Node& problem) {
  const Node* given = owners_key(problem);
  if (given == nullptr || given->key != "column") return std::nullopt;
  if (problem["data"].type() != "file")
    given->fail(R"(generated data has no such column; give the owners as a "path")");
  return column_choice(*given);
}

void find_owners(const Node& problem, const Graph& graph, Dataset& data, Remarks& remarks) {
  const Node* key = owners_key(problem);
  if (key == nullptr) return;
  const Node& given = *key;
  const std::vector<std::size_t>& dropped = data.reading.dropped_rows;
  const std::size_t rows = data.rows() + dropped.size();
  const bool is_file = given.key == "path";
  const std::vector<std::string> ids =
      is_file ? given.blamed_for([&] { return read_owners_file(given, rows, remarks); })
              : std::exchange(data.reading.owner_ids, {});
  const std::vector<AgentIndex> in_blocks =
      given.is_list() ? owners_in_blocks(given, graph, rows) : std::vector<AgentIndex>();
  for (std::size_t row = 0; row < rows; ++row) {
    if (std::binary_search(dropped.begin(), dropped.end(), row)) continue;
    data.owners.push_back(
        ids.empty() ? in_blocks[row]
                    : owner_named(graph, ids[is_file ? row : data.owners.size()], row, given));
  }
}

Dealt deal(const Node& split, const std::shared_ptr<const Dataset>& data, const Graph& graph,
           const Streams& streams, Remarks& remarks) {
  const Split law{entry_for(split_types(), split).kind,
                  split.has("alpha") ? split["alpha"].number() : 1};
  const auto by_law = [data, law, streams](std::size_t count) {
    Rng rng = streams.open(Purpose::kSplit);
    return deal_rows(data->labels, count, law, rng);
  };
  const std::vector<AgentIndex> holders = agents_with_rows(split.find("except"), graph);
  const auto shares = std::make_shared<Shares>(graph.agents());
  if (data->owners.empty()) {
    Shares dealt = by_law(holders.size());
    for (std::size_t k = 0; k < holders.size(); ++k) (*shares)[holders[k]] = std::move(dealt[k]);
  }
  for (std::uint32_t row = 0; row < data->owners.size(); ++row)
    (*shares)[data->owners[row]].push_back(row);
  if (const auto idle = std::ranges::count(*shares, Shares::value_type{}); idle > 0)
    remarks.notes.push_back(fmt::format("{} of the {} agents hold no rows", idle, shares->size()));
  return {shares, [=](std::size_t count) {
            if (count == shares->size()) return *shares;
            if (data->owners.empty()) return by_law(count);
            throw InputError(fmt::format(
                "the rows have owners, so there must be a batch for each of the {} agents",
                shares->size()));
          }};
}

}  // namespace gossipsim
