#include "sim/stress/finding.hpp"

#include <cmath>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/storage/csv.hpp"

namespace gossipsim::stress {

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
  std::string text = fmt::format("{},{},{},{},{},{},{:d},{},{:d}", static_cast<int>(fault),
                                 static_cast<int>(verdict), margin.value_or(-1), trials,
                                 standard.glance, standard.own_glance, standard.accepts_falling,
                                 standard.least_own_paces, holds_with_own_delay);
  for (const std::string* part :
       {&algorithm, &trial_rows, &traceback, &files.story, &files.scenario, &files.replay})
    text += "," + csv_text(*part);
  return text;
}

Finding Finding::decoded(std::string_view text) {
  const std::vector<std::string> cells = csv_cells(text);
  const auto number = [&cells](std::size_t place) {
    return parse_number(cells[place]).value_or(0);
  };
  return {cells[9],
          static_cast<FaultKind>(number(0)),
          static_cast<Verdict>(number(1)),
          number(2) < 0 ? std::nullopt : std::optional(number(2)),
          static_cast<std::size_t>(number(3)),
          cells[10],
          cells[11],
          {cells[12], cells[13], cells[14]},
          {number(4), number(5), number(6) != 0, number(7)},
          number(8) != 0};
}

}  // namespace gossipsim::stress
