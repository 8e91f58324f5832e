#include "sim/stress/lab.hpp"

#include <algorithm>

#include "core/support/checkpoint.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim::stress {

Specimen Lab::prepare(const Node& scenario) const {
  try {
    Node resolved = sweep_.resolved(scenario);
    auto built =
        std::make_shared<const Experiment>(build_experiment(resolved, catalog(), 0, {own_.get()}));
    return {std::move(resolved), std::move(built)};
  } catch (const InputError& error) {
    return {scenario, nullptr, error.what()};
  }
}

void Lab::look() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_look_) return;
  next_look_ = now + std::chrono::milliseconds(40);
  checkpoint();
  look_();
}

Judgement Lab::judge(const Specimen& specimen, Care care, std::uint32_t replication) {
  if (!specimen.experiment) return {.verdict = Verdict::kRefused, .cause = specimen.refusal};
  const bool draws_on_reserve = care == Care::kPatient;
  if (draws_on_reserve) care = reserve_ > 0 ? Care::kFull : Care::kQuick;
  const std::string text = std::to_string(replication) + to_inline_yaml(specimen.scenario);
  if (const auto found = known_.find(text); found != known_.end()) {
    const auto& [earlier_care, earlier] = found->second;
    const bool is_final = earlier.verdict == Verdict::kHolds && !earlier.is_falling;
    const bool is_enough =
        is_final || (earlier.verdict != Verdict::kUnclear && care < Care::kThorough);
    if (earlier_care >= care || is_enough) return earlier;
  }
  const bool is_own = own_ && specimen.experiment->foundation == own_->foundation;
  const double glance = is_own ? standard_.own_glance : standard_.glance;
  const double long_run = is_own ? standard_.own_long_run : kGlancesPerLongRun * glance;
  const bool is_thorough = care == Care::kThorough;
  const Effort effort{.glance = is_thorough ? long_run : glance,
                      .most = is_thorough           ? 4 * long_run
                              : care == Care::kFull ? long_run
                                                    : glance,
                      .accepts_falling = standard_.accepts_falling,
                      .least_paces = is_own ? standard_.least_own_paces : 0,
                      .is_thorough = is_thorough,
                      .replication = replication};
  const Judgement judgement =
      stress::judge(*specimen.experiment, effort, code_, [this] { look(); });
  if (draws_on_reserve)
    reserve_ -= std::max(0.0, judgement.work - glance) / (kGlancesPerLongRun * standard_.glance);
  spent_ += judgement.work / (kGlancesPerLongRun * standard_.glance);
  known_[text] = {care, judgement};
  return judgement;
}

}  // namespace gossipsim::stress
