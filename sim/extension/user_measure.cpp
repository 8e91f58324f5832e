#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/results/outcomes.hpp"

namespace gossipsim {
namespace {

class UserObservation final : public api::Observation {
 public:
  UserObservation(const Reading& reading, const api::Values& parameters)
      : reading_(reading), parameters_(parameters) {}

  double time() const override { return reading_.process.now(); }
  std::size_t agents() const override { return reading_.process.estimates(); }
  Eigen::Map<const api::Vector> mean() const override { return as_map(reading_.mean); }
  Eigen::Map<const api::Vector> optimum() const override { return as_map(reading_.optimum); }
  const api::Values& parameters() const override { return parameters_; }

  Eigen::Map<const api::Vector> estimate(std::size_t agent) const override {
    if (agent >= agents()) throw std::out_of_range("a measure asks for an agent that is not there");
    estimate_.resize(reading_.mean.size());
    reading_.process.copy_estimates(static_cast<AgentIndex>(agent), estimate_);
    return as_map(estimate_);
  }

 private:
  static Eigen::Map<const api::Vector> as_map(std::span<const double> values) {
    return {values.data(), std::ssize(values)};
  }

  const Reading& reading_;
  const api::Values& parameters_;
  mutable std::vector<double> estimate_;
};

}  // namespace

void check_measure_name(const std::string& name) {
  constexpr std::string_view kColumnsAndKeys =
      "point algorithm replication seconds status stopped_by events wakeups delivered lost "
      "in_flight runs reached censored diverged seed replications resample topology problem clocks "
      "neighbor_selection network algorithms stop record lesson compute unsolved_steps "
      "expected_rate";
  std::vector<std::string> taken = outcome_names({});
  taken.emplace_back(GraphFacts::kGossipConnectivity);
  taken.insert(taken.end(), GraphFacts::kStatistics.begin(), GraphFacts::kStatistics.end());
  if (name.empty() ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != name.npos) {
    throw std::invalid_argument(
        "a measure's name has only lower-case letters, digits and underscores; got " + quote(name));
  }
  if (is_among(name, kColumnsAndKeys) || std::ranges::count(taken, name) > 0 ||
      name.ends_with("_low") || name.ends_with("_high") || name.ends_with("_to_error"))
    throw std::invalid_argument("the results have their own use for the name " + quote(name));
}

Measure adapt(const api::MeasureType& type, api::Values parameters) {
  check_measure_name(type.name);
  const Better better = type.better == api::Better::kHigher ? Better::kHigher : Better::kLower;
  return {{type.name, better}, [&type, parameters = std::move(parameters)](const Reading& reading) {
            return type.of(UserObservation(reading, parameters));
          }};
}

}  // namespace gossipsim
