#include "sim/storage/tuning_json.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <vector>

#include "sim/storage/column_json.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {
namespace {

Json progress_to_json(const Search& search) {
  Json json{{"choice", search.choice ? Json(*search.choice) : Json()}, {"trials", Json::array()}};
  for (const Trial& trial : search.trials) json["trials"].push_back(trial_to_json(trial));
  return json;
}

Search progress_from_json(const Json& json, const RunId& id) {
  Search search{id.point, id.algorithm};
  for (const Json& trial : json.at("trials")) search.trials.push_back(trial_from_json(trial));
  if (!json.at("choice").is_null()) search.choice = json["choice"].get<std::size_t>();
  if (search.choice >= search.trials.size()) throw InputError("the chosen trial is not there");
  return search;
}

}  // namespace

Json trial_to_json(const Trial& trial) {
  return {{"values", trial.values},
          {"status", Trial::kStatusNames.at(static_cast<std::size_t>(trial.status))},
          {"runs", trial.runs},
          {"cost", trial.cost},
          {"error", trial.error},
          {"met", trial.met}};
}

Trial trial_from_json(const Json& json) {
  const auto status = std::ranges::find(Trial::kStatusNames, json.at("status").get<std::string>()) -
                      Trial::kStatusNames.begin();
  if (status == std::ssize(Trial::kStatusNames)) throw InputError("a trial has no known status");
  return {json.at("values").get<std::vector<double>>(),
          static_cast<Trial::Status>(status),
          json.at("runs"),
          number_or(json.at("cost")),
          number_or(json.at("error")),
          json.value("met", std::uint32_t{0})};
}

Json tuning_to_json(const Tuning& tuning) {
  Json json{
      {"by", tuning.space.by},
      {"replications", tuning.space.replications},
      {"target", tuning.target ? Json(*tuning.target) : Json()},
      {"final",
       (tuning.chosen() != nullptr ? tuning.measure_of(*tuning.chosen()) : tuning.decisive).name},
      {"ranges", Json::object()},
      {"start", node_to_json(tuning.start)},
      {"warnings", tuning.warnings}};
  for (const SearchSpace::Axis& axis : tuning.space.axes)
    json["ranges"][axis.key] = {axis.low, axis.high};
  for (const Bound& stage : tuning.stages) json["stages"][stage.measure.name] = stage.value;
  json.update(progress_to_json(tuning.search));
  return json;
}

Tuning tuning_from_json(const Json& json, const RunId& id, const Columns& columns) {
  Tuning tuning{.space = {.by = json.at("by"), .replications = json.at("replications")},
                .start = node_from_json(json.at("start")),
                .decisive = column_named(json.at("final"), columns),
                .search = progress_from_json(json, id),
                .warnings = json.at("warnings").get<std::vector<std::string>>()};
  if (!json.at("target").is_null()) tuning.target = json["target"].get<double>();
  for (const auto& range : json.at("ranges").items())
    tuning.space.axes.push_back({range.key(), range.value().at(0), range.value().at(1)});
  const Json stages = json.value("stages", Json::object());
  for (const auto& stage : stages.items())
    tuning.stages.push_back({column_named(stage.key(), columns), stage.value()});
  for (const Trial& trial : tuning.search.trials) {
    if (trial.values.size() != tuning.space.axes.size())
      throw InputError("a trial does not have a value for each key");
  }
  return tuning;
}

std::string encode_search(const Search& search) {
  Json json = progress_to_json(search);
  json["case"] = {search.point, search.algorithm};
  return json.dump();
}

Search decode_search(std::string_view text) {
  const Json json = parse_json(text);
  return progress_from_json(json, {json.at("case").at(0), json.at("case").at(1)});
}

}  // namespace gossipsim
