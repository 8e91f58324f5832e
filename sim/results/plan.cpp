#include "sim/results/plan.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "sim/results/output_file.hpp"

namespace gossipsim {

RunOrder Plan::order() const {
  RunOrder order;
  for (const Json& point : summary.at("points"))
    order.add_point(point.at("algorithms").size(), point.at("replications"));
  return order;
}

std::string study_difference(const Json& summary, const Json& earlier) {
  if (const int own = summary.value("behavior", 1), other = earlier.value("behavior", 1);
      own != other) {
    return fmt::format("one has behavior {} and the other {}; --set behavior=N chooses it", own,
                       other);
  }
  if (summary.at("scenario_digest") != earlier.value("scenario_digest", ""))
    return "the scenario has changed";
  const Json& inputs = summary.at("inputs");
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (inputs[i].at("digest") != earlier.at("inputs").at(i).at("digest")) {
      return fmt::format("the input file {} has changed", inputs[i].at("file").get<std::string>());
    }
  }
  return "";
}

std::string Plan::difference_from(const Plan& earlier) const {
  if (trace != earlier.trace) return "only one of the two has --trace";
  if (shard.count != earlier.shard.count) return "the number of shards differs";
  return study_difference(summary, earlier.summary);
}

void Plan::write(const std::filesystem::path& folder) const {
  const Json json{{"format", kResultsFormat}, {"shard", {shard.index, shard.count}},
                  {"trace", trace},           {"scenario", scenario},
                  {"expected", expected},     {"summary", summary}};
  write_file(folder / "plan.new", json_text(json));
  std::filesystem::rename(folder / "plan.new", folder / kFile);
}

std::optional<Plan> Plan::read(const std::filesystem::path& folder) {
  if (!std::filesystem::exists(folder / kFile)) return std::nullopt;
  try {
    const Json json = read_json(folder / kFile);
    if (json.at("format") > kResultsFormat)
      throw InputError(fmt::format("{}: a newer gossipsim wrote this", folder.string()));
    const Shard shard{json.at("shard").at(0), json.at("shard").at(1)};
    if (shard.index >= shard.count)
      throw InputError(fmt::format("{}: the shard is out of range", (folder / kFile).string()));
    return Plan{json.at("summary"), json.at("scenario"), json.at("expected"), json.at("trace"),
                shard};
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: damaged: {}", (folder / kFile).string(), error.what()));
  }
}

}  // namespace gossipsim
