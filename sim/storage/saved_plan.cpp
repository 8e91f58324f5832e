#include "sim/storage/saved_plan.hpp"

#include <algorithm>
#include <cstddef>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "sim/results/identity.hpp"
#include "sim/scenario/sweep.hpp"
#include "sim/storage/activation_table.hpp"
#include "sim/storage/expected_table.hpp"
#include "sim/storage/output_file.hpp"
#include "sim/storage/results_folder.hpp"
#include "sim/storage/summary_json.hpp"

namespace gossipsim {
namespace {

// Older formats may leave `behavior` out of their scenario, where it would now mean the newest.
// Format 1 also digested every key, names and defaults too. Its files may have moved since.
void bring_up_to_date(Plan& plan, int format, const Catalog& catalog) {
  if (format < 3 && plan.scenario.find("\nbehavior: ") == std::string::npos)
    plan.scenario += fmt::format("behavior: {}\n", plan.rules().behavior);
  if (format > 1) return;
  try {
    Remarks said_then;
    const Sweep sweep(parse_scenario({"scenario", plan.scenario}, {}, said_then), catalog, {});
    SettingsDigest digest(sweep.input_files());
    for (std::size_t point = 0; point < sweep.points(); ++point) digest.add(sweep.scenario(point));
    plan.settings_digest = digest.value();
  } catch (const InputError&) {
    // It has types of the user's own. The old digest still tells its shards from other studies'.
  }
}

// What the result files show of a plan, beside its runs.
Json presentation_of(const Plan& plan) {
  const Json json = plan_to_json(plan);
  Json shown{json["name"], json["plots"]};
  for (const Json& point : json["points"]) {
    shown.push_back({point["values"], point["replications"]});
    for (const Json& algorithm : point["algorithms"]) shown.push_back(algorithm["label"]);
  }
  return shown;
}

// Runs `read`, and blames `place` for whatever is wrong.
auto reading(const Json& json, const std::string& place, auto read) {
  if (json.contains("format") && json["format"] > kResultsFormat)
    throw InputError(fmt::format("{}: a newer gossipsim wrote this", place));
  try {
    return read();
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: damaged: {}", place, error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: damaged: {}", place, error.what()));
  }
}

Shard shard_from_json(const Json& json) {
  const Shard shard{json.at(0), json.at(1)};
  if (shard.index >= shard.count) throw InputError("the shard is out of range");
  return shard;
}

bool is_labelled_alike(const PointFacts& a, const PointFacts& b) {
  return std::ranges::equal(a.algorithms, b.algorithms, {}, &AlgorithmFacts::label,
                            &AlgorithmFacts::label);
}

}  // namespace

std::string SavedPlan::difference_from(const SavedPlan& earlier) const {
  if (trace != earlier.trace) return "only one of the two has --trace";
  if (shard.count != earlier.shard.count) return "the number of shards differs";
  std::string difference = Identity(plan).difference_from(Identity(earlier.plan));
  if (!difference.empty()) return difference;
  if (trace && !std::ranges::equal(plan.points, earlier.plan.points, is_labelled_alike))
    return "a label has changed, and the saved traces have the old one";
  if (shard.count > 1 && !std::ranges::equal(plan.points, earlier.plan.points, {},
                                             &PointFacts::replications, &PointFacts::replications))
    return "the replications have changed, and with them the runs of each shard";
  return "";
}

bool SavedPlan::is_presented_like(const SavedPlan& other) const {
  return presentation_of(plan) == presentation_of(other.plan);
}

std::string SavedPlan::text() const {
  return json_text({{"format", kResultsFormat},
                    {"shard", {shard.index, shard.count}},
                    {"trace", trace},
                    {"scenario", plan.scenario},
                    {"expected", expected_table(plan)},
                    {"activation", activation_rows_to_json(plan)},
                    {"summary", plan_to_json(plan)}});
}

void SavedPlan::write(const std::filesystem::path& folder) const {
  replace_file(folder / kFile, text());
}

SavedPlan SavedPlan::parse(const Json& json, const std::string& place, const Catalog& catalog) {
  return reading(json, place, [&] {
    SavedPlan saved{plan_from_json(json.at("summary")), json.at("trace"),
                    shard_from_json(json.at("shard"))};
    saved.plan.scenario = json.at("scenario");
    read_expected_table(json.at("expected").get<std::string>(), saved.plan);
    read_activation_rows(json.value("activation", Json::array()), saved.plan);
    bring_up_to_date(saved.plan, json.at("format"), catalog);
    return saved;
  });
}

std::optional<SavedPlan> SavedPlan::read(const std::filesystem::path& folder,
                                         const Catalog& catalog) {
  if (!std::filesystem::exists(folder / kFile)) return std::nullopt;
  return parse(read_json(folder / kFile), (folder / kFile).string(), catalog);
}

std::optional<SavedResults> SavedResults::read(const std::filesystem::path& folder,
                                               const Catalog& catalog) {
  const Json json = ResultsFolder::summary_in(folder);
  if (json.is_null()) return std::nullopt;
  return reading(json, (folder / "summary.json").string(), [&] {
    Summary found = summary_from_json(json);
    std::ostringstream scenario;
    scenario << std::ifstream(folder / "scenario.yaml").rdbuf();
    found.plan.scenario = scenario.str();
    bring_up_to_date(found.plan, json.at("format"), catalog);
    const Shard shard = json.contains("shard") ? shard_from_json(json["shard"]) : Shard();
    return SavedResults{{found.plan, exists(folder / "events.csv"), shard}, found};
  });
}

}  // namespace gossipsim
