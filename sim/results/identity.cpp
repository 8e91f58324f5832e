#include "sim/results/identity.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include <fmt/format.h>

#include "core/support/stable_order.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Two processors may round an `auto` step differently.
constexpr double kStepTolerance = 1e-6;

// 64-bit FNV-1a. Digests are stored, so it never changes. It guards against accidents, not forgery.
constexpr std::uint64_t kHashStart = 0xcbf29ce484222325;
constexpr std::uint64_t kHashPrime = 0x100000001b3;

}  // namespace

Identity::Identity(const Plan& plan)
    : behavior_(plan.rules().behavior),
      settings_digest_(plan.settings_digest),
      inputs_(plan.inputs) {
  for (const Column& measure : plan.measures)
    measures_.emplace_back(measure.name,
                           plan.rules().ranks_by_direction ? measure.better : Better::kLower);
  for (const PointFacts& point : plan.points) {
    for (const AlgorithmFacts& algorithm : point.algorithms) {
      Steps& steps = steps_.emplace_back(Steps{algorithm.label});
      const Node& parameters = algorithm.tuning ? algorithm.tuning->start : algorithm.parameters;
      for (const Node& parameter : parameters.items) {
        if (parameter.is_number()) steps.values[parameter.key] = parameter.number();
      }
    }
  }
}

std::string Identity::difference_from(const Identity& earlier) const {
  if (behavior_ != earlier.behavior_) {
    return fmt::format("one has behavior {} and the other {}; --set behavior=N chooses it",
                       behavior_, earlier.behavior_);
  }
  if (settings_digest_ != earlier.settings_digest_ || inputs_.size() != earlier.inputs_.size() ||
      steps_.size() != earlier.steps_.size())
    return "the scenario has changed";
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    // Format 1 has no digest for a pipe.
    if (inputs_[i].digest != earlier.inputs_[i].digest && !earlier.inputs_[i].digest.empty())
      return fmt::format("the input file {} has changed", inputs_[i].name);
  }
  if (measures_ != earlier.measures_) return "the measures have changed";
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    for (const auto& [key, value] : steps_[i].values) {
      const auto other = earlier.steps_[i].values.find(key);
      if (other == earlier.steps_[i].values.end() ||
          std::abs(value - other->second) <= kStepTolerance * std::abs(value))
        continue;
      return fmt::format("{} of {} has changed from {} to {}", key, quote(steps_[i].label),
                         other->second, value);
    }
  }
  return "";
}

SettingsDigest::SettingsDigest(std::vector<std::string> input_files)
    : input_files_(std::move(input_files)), hash_(kHashStart) {}

void SettingsDigest::add(Node scenario) {
  for (const char* key : {"name", "lesson", "plots", "replications", "behavior"})
    scenario.erase(key);
  for (Node& algorithm : scenario.find("algorithms")->items) algorithm.erase("label");
  add_tree(scenario);
}

void SettingsDigest::add_tree(const Node& node) {
  if (node.is_default) return;
  add_text(node.key);
  add_text(node.is_path
               ? std::to_string(std::ranges::find(input_files_, node.text) - input_files_.begin())
               : node.text);
  // By key, since a map's order says nothing. A list's keys are all empty.
  const auto key_of = [](const Node& item) -> const std::string& { return item.key; };
  for (const auto place : order_by(node.items, key_of)) add_tree(node.items[place]);
  add_text("}");
}

void SettingsDigest::add_text(std::string_view text) {
  for (const char letter : fmt::format("{}:{}", text.size(), text))
    hash_ = (hash_ ^ static_cast<unsigned char>(letter)) * kHashPrime;
}

std::string SettingsDigest::value() const { return fmt::format("{:016x}", hash_); }

}  // namespace gossipsim
