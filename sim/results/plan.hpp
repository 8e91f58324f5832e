#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "sim/results/json.hpp"
#include "sim/results/run_order.hpp"

namespace gossipsim {

inline constexpr int kResultsFormat = 2;

/// All that is known of a study before its runs. With their journal it is enough to write the
/// results, so `merge` needs neither the scenario's files nor its algorithms.
struct Plan {
  Json summary;          ///< summary.json, without the outcomes.
  std::string scenario;  ///< scenario.yaml.
  std::string expected;  ///< expected.csv; empty if there is none.
  bool trace = false;
  Shard shard;
  bool is_shard =
      false;  ///< Whether the results keep what `merge` needs, even if there is one shard.

  RunOrder order() const;

  /// Why the runs of `earlier` cannot be joined with this plan's; empty if they can.
  std::string difference_from(const Plan& earlier) const;

  /// Appears whole or not at all.
  void write(const std::filesystem::path& folder) const;
  /// Nothing if the folder has no plan. Throws InputError if a newer program wrote it.
  static std::optional<Plan> read(const std::filesystem::path& folder);

  static constexpr const char* kFile = "plan.json";
};

/// Why two summaries are not of the same study; empty if they are.
std::string study_difference(const Json& summary, const Json& earlier);

}  // namespace gossipsim
