#include "sim/study/warnings.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"
#include "sim/results/alike_warnings.hpp"
#include "sim/study/endings.hpp"
#include "sim/study/run_warnings.hpp"
#include "sim/study/tuner.hpp"

namespace gossipsim {
namespace {

// Warnings that differ only in whom they name, each between its two parts.
class SharedWarnings {
 public:
  struct Wording {
    std::string before;
    std::string after;
    bool operator==(const Wording&) const = default;
  };

  void add(const Wording& wording, const std::string& label) {
    auto known = std::ranges::find(warnings_, wording, &Entry::first);
    if (known == warnings_.end()) known = warnings_.insert(known, {wording, {}});
    if (std::ranges::count(known->second, quote(label)) == 0) known->second.push_back(quote(label));
  }

  void append_to(std::vector<std::string>& texts) const {
    for (const auto& [wording, labels] : warnings_)
      texts.push_back(wording.before + joined_text(labels, ", ") + wording.after);
  }

 private:
  using Entry = std::pair<Wording, std::vector<std::string>>;
  std::vector<Entry> warnings_;
};

std::string place_of(const Plan& plan, const PointFacts& point) {
  std::vector<std::string> values;
  for (std::size_t i = 0; i < plan.swept.size(); ++i)
    values.push_back(fmt::format("{} = {}", plan.swept[i], cell_text(point.values[i])));
  return joined_text(values, ", ");
}

// One warning of tuning, at the first of the points that have it.
struct TuningWarning {
  std::string label;
  std::string text;
  std::string place;
  std::size_t others = 0;

  std::string placed() const {
    if (place.empty()) return text;
    return fmt::format("{} (at {}{})", text, place,
                       others > 0 ? fmt::format(", and {} more like it", others) : "");
  }
};

std::vector<TuningWarning> distinct_warnings_of_tuning(const Summary& summary) {
  std::vector<TuningWarning> distinct;
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  for (const Case& own : cases_of(summary)) {
    if (!own.algorithm.tuning) continue;
    for (const std::string& text : own.algorithm.tuning->warnings) {
      const auto [known, is_new] =
          places.try_emplace({own.algorithm.label, gist_of(text)}, distinct.size());
      if (is_new)
        distinct.push_back({own.algorithm.label, text, place_of(summary.plan, own.point)});
      if (!is_new) ++distinct[known->second].others;
    }
  }
  return distinct;
}

void warn_of_tuning(const Summary& summary, std::vector<std::string>& warnings) {
  const std::vector<TuningWarning> all = distinct_warnings_of_tuning(summary);
  const auto kind_of = [](const TuningWarning& warning) -> SharedWarnings::Wording {
    if (is_beyond_theorem(warning.text)) {
      return {"tuning took the steps of ",
              " outside their theorem's range; a run may diverge, though no trial run did. "
              "summary.json has each bound"};
    }
    const std::string subject = tuning_subject(warning.label);
    const bool has_subject = warning.text.starts_with(subject);
    return {"tuning ", has_subject ? warning.text.substr(subject.size()) : warning.text};
  };
  SharedWarnings shared;
  for (const TuningWarning& warning : all) {
    const SharedWarnings::Wording kind = kind_of(warning);
    if (std::ranges::count(all, kind, kind_of) == 1) {
      warnings.push_back(warning.placed());
    } else {
      shared.add(
          {kind.before, kind.after + (warning.place.empty() ? "" : " (at one point or more)")},
          warning.label);
    }
  }
  shared.append_to(warnings);
}

void pass_on_those_of_runs(const Summary& summary, std::vector<std::string>& warnings) {
  constexpr std::size_t kMost = 12;
  std::vector<std::string> gists;
  for (const Case& own : cases_of(summary)) {
    for (const std::string& warning : own.statistics.warnings) {
      // The plan has said so, with more detail.
      if (warning == kWrongReference && own.point.optimum && own.point.optimum->is_refuted)
        continue;
      std::string gist = gist_across_draws(warning);
      if (gists.size() == kMost || std::ranges::count(gists, gist) > 0) continue;
      gists.push_back(std::move(gist));
      warnings.push_back(warning);
    }
  }
}

void warn_of_inner_solves(const Summary& summary, std::vector<std::string>& warnings) {
  std::map<std::string, std::uint64_t> unsolved;
  for (const Case& own : cases_of(summary)) {
    if (own.statistics.unsolved_steps > 0)
      unsolved[own.algorithm.label] += own.statistics.unsolved_steps;
  }
  for (const auto& [label, count] : unsolved) {
    warnings.push_back(fmt::format(
        "{} proximal steps of {} ran out of iterations, so its iterates are not exact; scale the "
        "data, or take a shorter step (a larger rho)",
        count, quote(label)));
  }
}

// What follows "runs of ..." for an ending that the user would not expect; else nothing.
std::string surprise_of(Ending ending, const Case& own) {
  switch (ending) {
    case Ending::kMemory:
      return fmt::format(
          " were stopped because their messages in flight outgrew {} MB of memory; shorten the "
          "delay, lighten the load or raise stop.memory",
          cell_text(own.point.stop["memory"]));
    case Ending::kEventCap:
      return fmt::format(" were stopped at the {}; set stop.time to run longer",
                         explain(ending, own));
    case Ending::kTraceEnd:
      return R"( were stopped where the trace ends, since it leaves no link; set "repeat: true" to go on)";
    case Ending::kStandstill:
      return " were stopped because time stands still: messages keep answering each other at one "
             "instant; give network.delay or compute, or set stop.updates";
    case Ending::kOutOfReach:
      return fmt::format(
          " were stopped because the limit {} cannot be met: that count stands still, as when a "
          "method reads no data, sends nothing or waits for ever; add another limit, such as "
          "stop.time",
          count_keys(own.point));
    case Ending::kRelativeChange:
      if (own.point.status_of(ending) == "reached") return "";
      return fmt::format(
          " settled by stop.relative_change before they met {}; they count as not reached",
          target_keys(own.point));
    default:
      return "";
  }
}

void warn_of_endings(const Summary& summary, std::vector<std::string>& warnings) {
  SharedWarnings shared;
  for (std::size_t index = 0; index < summary.statistics.size(); ++index) {
    const PointFacts& point = summary.plan.points[index];
    const bool is_misjudged = has_warned(summary.statistics[index], kWrongReference);
    for (std::size_t i = 0; i < point.algorithms.size(); ++i) {
      const Case own{point, point.algorithms[i], summary.statistics[index][i]};
      for (const auto& [ending, count] : own.statistics.endings) {
        if (const std::string surprise = surprise_of(ending, own); !surprise.empty())
          shared.add({"runs of ", surprise}, own.algorithm.label);
      }
      if (own.statistics.unconfirmed > 0 && !is_misjudged) {
        shared.add({"some runs of ",
                    fmt::format(" were within {} when a limit ended them, before it was seen to "
                                "hold; they count as not reached, so raise the limit",
                                target_keys(point))},
                   own.algorithm.label);
      }
      if (!own.statistics.are_identical) continue;
      shared.add({"the runs of ",
                  std::string(" are identical, so they count as one and give no interval; ") +
                      (summary.plan.resample
                           ? "resample finds nothing to draw anew"
                           : "resample: true draws a random graph, data and split anew for each")},
                 own.algorithm.label);
    }
  }
  shared.append_to(warnings);
}

}  // namespace

std::vector<std::string> warnings_of(const Summary& summary) {
  std::vector<std::string> warnings;
  warn_of_tuning(summary, warnings);
  pass_on_those_of_runs(summary, warnings);
  warn_of_inner_solves(summary, warnings);
  warn_of_endings(summary, warnings);
  return warnings;
}

bool has_warned(const std::vector<Statistics>& statistics, std::string_view warning) {
  return std::ranges::any_of(statistics, [warning](const Statistics& own) {
    return std::ranges::count(own.warnings, warning) > 0;
  });
}

}  // namespace gossipsim
