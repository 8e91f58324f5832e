#include "sim/storage/column_json.hpp"

#include <optional>
#include <utility>

#include "core/support/error.hpp"

namespace gossipsim {

// NOLINTBEGIN(readability-identifier-naming)
NLOHMANN_JSON_SERIALIZE_ENUM(Better, {{Better::kLower, "lower"}, {Better::kHigher, "higher"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Column::Kind, {{Column::Kind::kMeasure, "measure"},
                                            {Column::Kind::kCost, "cost"},
                                            {Column::Kind::kVanishing, "vanishing"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Column::Needs, {{Column::Needs::kNothing, nullptr},
                                             {Column::Needs::kOptimum, "optimum"},
                                             {Column::Needs::kData, "data"},
                                             {Column::Needs::kTestRows, "test rows"},
                                             {Column::Needs::kTestClasses, "test classes"},
                                             {Column::Needs::kGradient, "gradient"},
                                             {Column::Needs::kDual, "dual"},
                                             {Column::Needs::kTruth, "truth"},
                                             {Column::Needs::kMovingOptimum, "moving optimum"},
                                             {Column::Needs::kChangingCosts, "changing costs"},
                                             {Column::Needs::kDispatch, "dispatch"}})
// NOLINTEND(readability-identifier-naming)

Json columns_to_json(const Columns& columns) {
  Json json = Json::object();
  for (const Column& column : columns) {
    json[column.name] = {{"kind", column.kind},
                         {"better", column.better},
                         {"needs", column.needs},
                         {"on_request", column.group == Column::Group::kOnRequest}};
  }
  return json;
}

Columns columns_from_json(const Json& summary) {
  Columns added;
  for (const Json& entry : summary.at("measures")) {
    const std::string name = entry;
    if (!summary.contains("columns")) {
      // Only a user's measure can have had the name of one on request.
      const Column known = known_column(name);
      added.push_back(known.group == Column::Group::kFirst ? known : Column{name});
      continue;
    }
    const Json& column = summary["columns"].at(name);
    added.push_back(
        {name, column.at("better"), column.at("kind"), column.at("needs"),
         column.at("on_request") == true ? Column::Group::kOnRequest : Column::Group::kFirst});
  }
  return columns_with(std::move(added));
}

const Column& column_named(const std::string& name, const Columns& columns) {
  const Column* column = find_column(columns, name);
  if (column == nullptr) throw InputError("a measure is named that is not recorded");
  return *column;
}

Json targets_to_json(const std::vector<Target>& targets) {
  Json json = Json::object();
  for (const Target& target : targets) {
    for (const Bound& bound : target.bounds)
      json[std::string(name_of(target.key))][bound.measure.name] = bound.value;
  }
  return json;
}

std::vector<Target> targets_from_json(const Json& point, const Columns& columns) {
  Json json = point.value("targets", Json::object());
  for (const char* key : {"error", "gap", "duality_gap"}) {
    if (!point.contains("targets") && point.at("stop").contains(key))
      json[key][key] = point["stop"][key];
  }
  std::vector<Target> targets;
  for (const auto& entry : json.items()) {
    const std::optional<Ending> key = ending_named(entry.key());
    if (!key || !is_target(*key) || entry.value().empty())
      throw InputError("a target is of no known kind");
    Target& target = targets.emplace_back(Target{*key});
    for (const auto& bound : entry.value().items())
      target.bounds.push_back({column_named(bound.key(), columns), bound.value()});
  }
  return targets;
}

}  // namespace gossipsim
