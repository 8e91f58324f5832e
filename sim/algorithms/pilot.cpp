#include "sim/algorithms/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "sim/algorithms/release_2_pilot.hpp"
#include "sim/algorithms/spreading.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

using Costs = FlightCourse::Costs;

constexpr int kMostHalvingsOfAGuess = 12;
constexpr int kHalvingsWorthAWarning = 6;

// A step is taken if twice it is safe. One above the guess must be seen to work; the guess and
// those below it, only not to fail.
Steps boldest_safe_steps(const FlightCourse& course, const Node& settings, const Steps& guess,
                         const Steps& ceiling, bool is_guess_stable) {
  double span = 0;  // In doublings, of the step that has furthest to go.
  for (const auto& [key, value] : ceiling) span = std::max(span, std::log2(value / guess.at(key)));
  const auto at = [&](double doublings) {
    Steps steps = guess;
    for (const auto& [key, value] : ceiling)
      steps[key] *= std::exp2(doublings * (span > 0 ? std::log2(value / guess.at(key)) / span : 1));
    return steps;
  };
  for (int halvings = 0; span - halvings > 0.6; ++halvings) {
    if (course.fly(settings, at(span - halvings + 1)) == Trend::kFades) return at(span - halvings);
  }
  int halvings = 0;
  while (!is_guess_stable && halvings < kMostHalvingsOfAGuess &&
         course.fly(settings, at(1 - halvings)) == Trend::kGrows)
    ++halvings;
  return at(-halvings);
}

Steps automatic_steps(const Setup& setup) {
  Steps steps;
  for (const std::string& key : setup.automatic_keys()) steps[key] = setup[key].number();
  return steps;
}

std::string text_of(Node settings) {
  settings.erase("label");
  return to_inline_yaml(settings);
}

Steps steps_for_the_network(const Pilot& pilot, const AlgorithmType& type, const Setup& guessed) {
  const Steps guess = automatic_steps(guessed);
  if (!guessed.doubt) return guess;
  const Model& model = guessed.model();
  const Doubt& doubt = *guessed.doubt;
  std::string subject = fmt::format("{} {} {} {}", pilot.network, text_of(guessed.settings()),
                                    doubt.ceiling, model.network.is_timed() ? pilot.problem : "");
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    subject += fmt::format(" {}", tracked_curvature(model, agent));
  return pilot.log->recall(subject, [&] {
    return boldest_safe_steps({type, model, Costs::kScalar}, guessed.settings(), guess,
                              {{doubt.key, std::max(doubt.ceiling, guess.at(doubt.key))}},
                              doubt.is_guess_stable);
  });
}

// The formulas allow for the roughest row. With `saga` that is mostly needless, and whole gradients
// set the ceiling. With `sgd`, a longer step would only add noise.
Steps steps_for_batches(const Pilot& pilot, const AlgorithmType& type, const Setup& guessed,
                        Node written) {
  const Model& model = guessed.model();
  Model unsampled = model;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    unsampled.parts.sampled_smoothness[agent] = model.problem->smoothness(agent);
  Remarks unheard;
  Setup whole(unsampled, written, unheard);
  type.configure(whole);
  const Steps ceiling = steps_for_the_network(pilot, type, whole);

  Steps guess = automatic_steps(guessed);
  for (auto& [key, value] : guess) value *= ceiling.at(key) / whole[key].number();
  if (!model.parts.sampling->is_saga || !FlightCourse::is_affordable(model, Costs::kReal))
    return guess;
  const std::string subject =
      fmt::format("{} {} {}", pilot.network, text_of(guessed.settings()), pilot.problem);
  return pilot.log->recall(subject, [&] {
    return boldest_safe_steps({type, model, Costs::kReal}, guessed.settings(), guess, ceiling,
                              true);
  });
}

}  // namespace

Steps PilotLog::recall(const std::string& subject, const std::function<Steps()>& find) {
  constexpr std::size_t kMostBytes = 32'000'000;
  std::unique_lock lock(mutex_);
  if (const auto known = found_.find(subject); known != found_.end()) return known->second;
  lock.unlock();
  Steps steps = find();
  lock.lock();
  if ((bytes_ += subject.size()) <= kMostBytes) found_.emplace(subject, steps);
  return steps;
}

Steps Pilot::corrections(const AlgorithmType& type, const Setup& guessed, const Node& written,
                         Remarks& remarks) const {
  const Model& model = guessed.model();
  if (!model.rules.pilots_every_method) return release_2::piloted_steps(type, guessed, remarks);
  if (!type.is_built_in || type.on_one_machine || guessed.automatic_keys().empty() ||
      !FlightCourse::is_affordable(model, Costs::kScalar))
    return {};
  Steps steps = model.parts.sampling ? steps_for_batches(*this, type, guessed, written)
                                     : steps_for_the_network(*this, type, guessed);
  std::erase_if(steps,
                [&](const auto& step) { return step.second == guessed[step.first].number(); });
  for (const auto& [key, value] : steps) {
    if (std::ldexp(value, kHalvingsWorthAWarning) > guessed[key].number()) continue;
    remarks.warnings.push_back(
        guessed[key].located("this network hardly mixes, and auto had to go far below its rule; "
                             "the run will be slow, and may still diverge"));
  }
  return steps;
}

}  // namespace gossipsim
