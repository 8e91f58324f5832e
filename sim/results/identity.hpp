#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/results/plan.hpp"

namespace gossipsim {

/// What decides a study's runs. Resuming, merging and MPI ranks all compare this one value. Names,
/// plots and the count of replications are no part of it, and neither is a key at its default, so
/// a later version may add keys that have one.
class Identity {
 public:
  explicit Identity(const Plan& plan);

  /// Why the runs of `earlier` cannot stand beside this study's; empty if they can.
  std::string difference_from(const Identity& earlier) const;

 private:
  struct Steps {
    std::string label;
    std::map<std::string, double> values;
  };

  int behavior_;
  std::string settings_digest_;
  std::vector<InputFile> inputs_;
  std::vector<std::pair<std::string, Better>> measures_;
  std::vector<Steps> steps_;  // Of each algorithm at each point.
};

/// Sums up the keys that affect a study's runs.
class SettingsDigest {
 public:
  /// A study is the same wherever its files lie, so a path counts by its place among these.
  explicit SettingsDigest(std::vector<std::string> input_files);

  /// Each point's resolved scenario, in order.
  void add(Node scenario);
  std::string value() const;

 private:
  void add_tree(const Node& node);
  void add_text(std::string_view text);

  std::vector<std::string> input_files_;
  std::uint64_t hash_;
};

}  // namespace gossipsim
