#include "sim/replay/live_setup.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/data/matrix.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {
namespace {

constexpr double kMostSetupBytes = 8e6;

void check_setup_size(double bytes) {
  if (bytes <= kMostSetupBytes) return;
  throw InputError(
      fmt::format("a live page carries at most {:.3g} MB of scenario, graph and data, and this has "
                  "{:.3g} MB or more; use gossipsim demo, or a replay without --live",
                  kMostSetupBytes / 1e6, bytes / 1e6));
}

// A digit and a comma each. This spares a large file the conversion, which needs far more memory.
void check_count(std::size_t numbers) { check_setup_size(2 * static_cast<double>(numbers)); }

// JSON has no numbers for what is not finite.
Json pack_numbers(const std::vector<double>& numbers) {
  check_count(numbers.size());
  Json json = Json::array();
  for (const double number : numbers)
    json.push_back(std::isfinite(number) ? Json(number) : Json(std::to_string(number)));
  return json;
}

std::vector<double> unpack_numbers(const Json& json) {
  std::vector<double> numbers;
  for (const Json& item : json)
    numbers.push_back(item.is_string() ? std::stod(item.get<std::string>()) : item.get<double>());
  return numbers;
}

template <class Pair>
Json pack_pairs(const std::vector<Pair>& pairs) {
  std::vector<double> numbers;
  for (const auto& [first, second] : pairs) {
    numbers.push_back(first);
    numbers.push_back(second);
  }
  return pack_numbers(numbers);
}

template <class Pair, class Part = double>
std::vector<Pair> unpack_pairs(const Json& json) {
  const std::vector<double> numbers = unpack_numbers(json);
  std::vector<Pair> pairs;
  for (std::size_t i = 0; i < numbers.size(); i += 2)
    pairs.push_back({static_cast<Part>(numbers[i]), static_cast<Part>(numbers[i + 1])});
  return pairs;
}

Json pack_graph(const GraphDraft& draft) {
  Json json{{"agents", draft.agents},
            {"edges", pack_pairs(draft.edges)},
            {"ids", draft.ids},
            {"weights", pack_numbers(draft.weights)},
            {"positions", pack_pairs(draft.positions)},
            {"labels", draft.labels},
            {"geographic", draft.geographic},
            {"directed", draft.directed},
            {"two_way", std::vector<int>(draft.two_way.begin(), draft.two_way.end())},
            {"spells", pack_pairs(draft.spells)}};
  if (const auto& cycle = draft.cycle)
    json["cycle"] = {cycle->length, cycle->repeats, cycle->counts_rounds, cycle->unit};
  return json;
}

GraphDraft unpack_graph(const Json& json) {
  const std::vector<int> two_way = json["two_way"];
  GraphDraft draft{.agents = json["agents"],
                   .edges = unpack_pairs<Edge, AgentIndex>(json["edges"]),
                   .ids = json["ids"],
                   .weights = unpack_numbers(json["weights"]),
                   .positions = unpack_pairs<Point>(json["positions"]),
                   .labels = json["labels"],
                   .geographic = json["geographic"],
                   .directed = json["directed"],
                   .two_way = std::vector<bool>(two_way.begin(), two_way.end()),
                   .spells = unpack_pairs<Spell>(json["spells"])};
  if (const auto cycle = json.find("cycle"); cycle != json.end())
    draft.cycle = Cycle{cycle->at(0), cycle->at(1), cycle->at(2), cycle->at(3)};
  return draft;
}

Json pack_dataset(const Dataset& data) {
  const Matrix& matrix = *data.matrix;
  check_count(matrix.stored());
  SparseRows entries;
  for (Index row = 0; row < matrix.rows(); ++row) {
    matrix.for_each(row, [&](Index column, double value) {
      entries.columns.push_back(static_cast<std::uint32_t>(column));
      entries.values.push_back(value);
    });
    entries.starts.push_back(entries.values.size());
  }
  Json json{{"features", matrix.columns()},
            {"values", pack_numbers(entries.values)},
            {"labels", pack_numbers(data.labels)},
            {"outputs", data.outputs},
            {"dropped_rows", data.reading.dropped_rows},
            {"owner_ids", data.reading.owner_ids}};
  if (!matrix.is_dense()) json.update({{"starts", entries.starts}, {"columns", entries.columns}});
  return json;
}

Dataset unpack_dataset(const Json& json) {
  Dataset data{.labels = unpack_numbers(json["labels"]), .outputs = json["outputs"]};
  json["dropped_rows"].get_to(data.reading.dropped_rows);
  json["owner_ids"].get_to(data.reading.owner_ids);
  const Index features = json["features"];
  std::vector<double> values = unpack_numbers(json["values"]);
  data.matrix =
      json.contains("starts")
          ? std::make_shared<const Matrix>(
                SparseRows{json["starts"], json["columns"], std::move(values)}, features)
          : std::make_shared<const Matrix>(std::ssize(data.labels), features, std::move(values));
  return data;
}

// Of different files with one name, the second is put in a folder 2, and so on.
void drop_folders(Node& node, std::map<std::string, std::vector<std::string>>& paths_by_name) {
  for (Node& item : node.items) drop_folders(item, paths_by_name);
  if (!node.is_path) return;
  const std::string name = file_name(node);
  std::vector<std::string>& paths = paths_by_name[name];
  const auto place = std::ranges::find(paths, node.text) - paths.begin();
  if (place == std::ssize(paths)) paths.push_back(node.text);
  node.text = place == 0 ? name : fmt::format("{}/{}", place + 1, name);
}

}  // namespace

std::string setup_to_json(const LiveSetup& setup) {
  Node scenario = setup.scenario;
  std::map<std::string, std::vector<std::string>> paths_by_name;
  drop_folders(scenario, paths_by_name);
  const Window& window = setup.request.window;
  Json json{{"scenario", node_to_json(scenario)},
            {"labels", setup.request.labels},
            {"replication", setup.request.replication},
            {"window", pack_numbers({window.from, window.until})},
            {"most_events", window.most_events},
            {"graphs", Json::object()},
            {"datasets", Json::object()},
            {"matrices", Json::object()},
            {"owners", setup.inputs.owners}};
  if (setup.given_graph) json["given_graph"] = pack_graph(*setup.given_graph);
  for (const auto& [key, draft] : setup.inputs.graphs) json["graphs"][key] = pack_graph(draft);
  for (const auto& [key, data] : setup.inputs.datasets) json["datasets"][key] = pack_dataset(data);
  for (const auto& [key, matrix] : setup.inputs.matrices)
    json["matrices"][key] = {matrix.size, pack_numbers(matrix.entries), matrix.names};
  std::string text = compact_json(json);
  check_setup_size(static_cast<double>(text.size()));
  return text;
}

LiveSetup setup_from_json(const std::string& text) {
  const Json json = parse_json(text);
  const std::vector<double> window = unpack_numbers(json["window"]);
  LiveSetup setup{
      node_from_json(json["scenario"]),
      {json["labels"], json["replication"], {window[0], window[1], json["most_events"]}}};
  if (json.contains("given_graph")) setup.given_graph = unpack_graph(json["given_graph"]);
  for (const auto& entry : json["graphs"].items())
    setup.inputs.graphs[entry.key()] = unpack_graph(entry.value());
  for (const auto& entry : json["datasets"].items())
    setup.inputs.datasets[entry.key()] = unpack_dataset(entry.value());
  json["owners"].get_to(setup.inputs.owners);
  for (const auto& entry : json["matrices"].items()) {
    const Json& matrix = entry.value();
    setup.inputs.matrices[entry.key()] = {matrix[0], unpack_numbers(matrix[1]), matrix[2]};
  }
  return setup;
}

}  // namespace gossipsim
