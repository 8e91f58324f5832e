#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "sim/results/statistics.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

/// A plan, and the part of it that one folder holds: plan.json.
struct SavedPlan {
  Plan plan;
  bool trace = false;
  Shard shard;

  /// Why the saved runs of `earlier` cannot be joined with this plan's; empty if they can. Their
  /// counts of replications may differ.
  std::string difference_from(const SavedPlan& earlier) const;
  /// Whether the name, the plots, the labels and the replications are the same too.
  bool is_presented_like(const SavedPlan& other) const;

  std::string text() const;
  /// Appears whole or not at all.
  void write(const std::filesystem::path& folder) const;

  /// These take every format, and throw InputError for a newer or a damaged one. The catalog serves
  /// to bring the identity of a study of format 1 up to date.
  static SavedPlan parse(const Json& json, const std::string& place, const Catalog& catalog);
  /// Nothing if the folder has no plan.
  static std::optional<SavedPlan> read(const std::filesystem::path& folder, const Catalog& catalog);

  static constexpr const char* kFile = "plan.json";
};

/// What a finished results folder says of itself.
struct SavedResults {
  SavedPlan saved;
  Summary summary;

  /// Nothing unless gossipsim has finished a study there.
  static std::optional<SavedResults> read(const std::filesystem::path& folder,
                                          const Catalog& catalog);
};

}  // namespace gossipsim
