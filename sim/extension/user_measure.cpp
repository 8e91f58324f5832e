#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "core/data/matrix.hpp"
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
  Eigen::Map<const api::Vector> mean() const override { return as_vector(reading_.mean); }
  Eigen::Map<const api::Vector> optimum() const override { return as_vector(reading_.optimum); }
  const api::Values& parameters() const override { return parameters_; }

  Eigen::Map<const api::Vector> estimate(std::size_t agent) const override {
    estimate_.resize(reading_.mean.size());
    reading_.process.copy_estimates(checked(agent), estimate_);
    return as_vector(std::as_const(estimate_));
  }

  const api::Protocol* protocol(std::size_t agent) const override {
    return object<api::Protocol>(agent);
  }
  const api::RoundProtocol* round_protocol(std::size_t agent) const override {
    return object<api::RoundProtocol>(agent);
  }

 private:
  AgentIndex checked(std::size_t agent) const {
    if (agent >= agents()) throw std::out_of_range("a measure asks for an agent that is not there");
    return static_cast<AgentIndex>(agent);
  }

  template <class Kind>
  const Kind* object(std::size_t agent) const {
    const UserObject found = reading_.process.user_object(checked(agent));
    return std::holds_alternative<const Kind*>(found) ? std::get<const Kind*>(found) : nullptr;
  }

  const Reading& reading_;
  const api::Values& parameters_;
  mutable std::vector<double> estimate_;
};

Column column_for(const std::string& name, api::Better better) {
  return {name, better == api::Better::kHigher ? Better::kHigher : Better::kLower};
}

// How Python names a function that has no name. It may still name its parts.
constexpr std::string_view kLambda = "<lambda";

// Its columns are those that it gives at the start. NaN stands for no number, or for no parts.
class Unfolding : public std::enable_shared_from_this<Unfolding> {
 public:
  explicit Unfolding(OpenMeasure measure) : measure_(std::move(measure)) {
    if (!measure_.name.starts_with(kLambda)) checked_column(measure_.name);
  }

  std::vector<Measure> unfold(const std::function<const Reading*()>& next) {
    std::vector<std::string> keys;
    bool has_parts = false;
    while (const Reading* reading = is_one_number_ ? nullptr : next()) {
      const auto given = read(*reading);
      if (const double* number = std::get_if<double>(&given)) {
        is_one_number_ = !has_parts && !std::isnan(*number);
        continue;
      }
      has_parts = true;
      for (const auto& [key, value] : std::get<OpenMeasure::Parts>(given)) {
        if (std::ranges::count(keys, key) == 0) keys.push_back(key);
      }
    }
    const auto self = shared_from_this();
    if (!has_parts)
      return {
          {checked_column(measure_.name), [self](const Reading& at) { return self->number(at); }}};
    if (keys.empty()) fail("it gives no keys at time 0; give them all there, if need be with NaN");
    const auto known = std::make_shared<const std::vector<std::string>>(keys);
    std::vector<Measure> columns;
    columns.reserve(keys.size());
    for (const std::string& key : keys)
      columns.push_back({checked_column(key), [self, known, key](const Reading& at) {
                           return self->part(at, *known, key);
                         }});
    return columns;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError("the measure " + quote(measure_.name) + ": " + cause);
  }

  std::variant<double, OpenMeasure::Parts> read(const Reading& reading) const {
    return measure_.of(UserObservation(reading, {}));
  }

  Column checked_column(const std::string& name) const {
    if (name.starts_with(kLambda))
      throw InputError(R"(a lambda has no name for its column; give measures={"name": function})");
    try {
      check_measure_name(name);
    } catch (const std::invalid_argument& unusable) {
      throw InputError(unusable.what());
    }
    return column_for(name, measure_.better);
  }

  double number(const Reading& reading) const {
    const auto given = read(reading);
    if (!std::holds_alternative<double>(given))
      fail("it gave a number at first, and later a dictionary");
    return std::get<double>(given);
  }

  double part(const Reading& reading, const std::vector<std::string>& keys,
              const std::string& key) const {
    const auto [parts, is_new] = reading.parts.try_emplace(this);
    if (is_new) {
      const auto given = read(reading);
      const auto* all = std::get_if<OpenMeasure::Parts>(&given);
      if (all == nullptr && !std::isnan(std::get<double>(given)))
        fail("it gave a dictionary at first, and later a number");
      if (all != nullptr) parts->second.insert(all->begin(), all->end());
      for (const auto& [name, value] : parts->second) {
        if (std::ranges::count(keys, name) == 0)
          fail("it gives the key " + quote(name) +
               " only later; give it at time 0 too, if need be with NaN");
      }
    }
    const auto found = parts->second.find(key);
    return found == parts->second.end() ? std::nan("") : found->second;
  }

  OpenMeasure measure_;
  std::atomic<bool> is_one_number_ =
      false;  // Then no other point of a sweep need be started for it.
};

}  // namespace

Measure adapt(const OpenMeasure& measure) {
  return {.column = {measure.name},
          .unfold = std::bind_front(&Unfolding::unfold, std::make_shared<Unfolding>(measure))};
}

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
  return {column_for(type.name, type.better),
          [&type, parameters = std::move(parameters)](const Reading& reading) {
            return type.of(UserObservation(reading, parameters));
          }};
}

}  // namespace gossipsim
