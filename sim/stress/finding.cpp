#include "sim/stress/finding.hpp"

#include <cmath>
#include <type_traits>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/storage/csv.hpp"

namespace gossipsim::stress {
namespace {

void for_each_plain_field(auto& finding, auto visit) {
  auto& [glance, own_glance, own_long_run, accepts_falling, least_own_paces] = finding.standard;
  auto& [story, scenario, replay] = finding.files;
  [&visit](auto&... fields) { (visit(fields), ...); }(
      finding.algorithm, finding.trials, finding.trial_rows, finding.traceback, story, scenario,
      replay, glance, own_glance, own_long_run, accepts_falling, least_own_paces,
      finding.holds_with_own_delay);
}

}  // namespace

void Finding::add(const Trial& trial) {
  const Judgement& judgement = trial.judgement;
  ++trials;
  trial_rows +=
      fmt::format("{},{},{},{},{},{},{:d},{:.6g},{:.6g},{}\n", csv_text(algorithm), name_of(fault),
                  trial.is_drawn ? "drawn" : "own", trial.agents, trial.size,
                  name_of(judgement.verdict), judgement.is_falling, judgement.time,
                  std::isnan(judgement.error) ? kInfinity : judgement.error, judgement.lost);
}

std::string Finding::encoded() const {
  std::string text = fmt::format("{},{},{}", static_cast<int>(fault), static_cast<int>(verdict),
                                 margin.value_or(-1));
  for_each_plain_field(
      *this, [&text](const auto& field) { text += "," + csv_text(fmt::format("{}", field)); });
  return text;
}

Finding Finding::decoded(std::string_view text) {
  const std::vector<std::string> cells = csv_cells(text);
  auto cell = cells.begin();
  const auto number = [&cell] { return parse_number(*cell++).value_or(0); };
  Finding finding{.fault = static_cast<FaultKind>(number()),
                  .verdict = static_cast<Verdict>(number())};
  if (const double margin = number(); margin >= 0) finding.margin = margin;
  for_each_plain_field(finding, [&]<class Field>(Field& field) {
    if constexpr (std::is_same_v<Field, std::string>) {
      field = *cell++;
    } else if constexpr (std::is_same_v<Field, bool>) {
      field = *cell++ == "true";
    } else {
      field = static_cast<Field>(number());
    }
  });
  return finding;
}

}  // namespace gossipsim::stress
