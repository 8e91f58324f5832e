#include "sim/stress/case_files.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <optional>
#include <sstream>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/replay/replay_file.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/stress/decisive_event.hpp"
#include "sim/stress/faults.hpp"
#include "sim/stress/story.hpp"
#include "sim/study/run.hpp"

namespace gossipsim::stress {
namespace {

constexpr std::size_t kMessagesKept = 5'000;
constexpr double kPacesBeforeFocus = 200;
constexpr double kPacesAfterFocus = 30;

// Some YAML readers take these for line breaks, which would end the comment.
std::string comment_line(const std::string& text) {
  std::string line = printable(text);
  for (const std::string_view mark : {"\u0085", "\u2028", "\u2029"}) {
    for (std::size_t at = line.find(mark); at != std::string::npos; at = line.find(mark))
      line.replace(at, mark.size(), " ");
  }
  return "# " + line + "\n";
}

void drop_defaults(Node& node) {
  std::erase_if(node.items, [](const Node& entry) {
    return entry.is_default && entry.key != "type" && entry.key != "behavior";
  });
  for (Node& item : node.items) drop_defaults(item);
}

bool misses_its_target(const Lab& lab, const Specimen& specimen) {
  try {
    return specimen.experiment && !is_target(simulate(*specimen.experiment, {}).ending);
  } catch (const std::exception&) {
    finding_of_exception(*specimen.experiment, lab.code());
    return true;
  }
}

// Long enough to show the failure, and to converge once a fault is taken away.
Node with_stop_rule(const Lab& lab, const SmallestFailure& failure) {
  const Judgement& judgement = failure.judgement;
  const double needed =
      2 * std::max({judgement.time, failure.time_to_hold, pace_of(failure.specimen.model())});
  Node scenario = failure.specimen.scenario;
  scenario.erase("record");
  scenario.set("stop", map_node({{"time", Node::of_number(tidy(1.5 * needed, 1))}}));
  if (!failure.reaches_optimum || !failure.specimen.experiment->optimum->unique ||
      judgement.scale == 0)
    return scenario;
  Node aimed = scenario;
  aimed.find("stop")->set(
      "error", Node::of_scalar(fmt::format("1e{}", std::ceil(std::log10(judgement.scale)) - 10)));
  // A run may touch the target before the fault has struck.
  return misses_its_target(lab, lab.prepare(aimed)) ? aimed : scenario;
}

std::string replay_of(const Lab& lab, Node scenario, const Failure& failure,
                      const std::optional<TraceEvent>& decisive, const std::string& caption,
                      const std::filesystem::path& web) {
  const bool raises = failure.judgement.verdict == Verdict::kRaises;
  Window window{.focus = decisive, .ends_at_focus = raises};
  if (raises && !window.focus) return "";
  const double pace = pace_of(failure.specimen.model());
  const double time = window.focus ? window.focus->time : 0;
  window.from = time > kPacesBeforeFocus * pace ? time - kPacesAfterFocus * pace : 0;
  const Clocks& clocks = failure.specimen.model().network.clocks;
  window.until = clocks.script.empty() ? time + kPacesAfterFocus * pace
                                       : std::max(time, clocks.script.back().time) + pace;
  scenario.set("lesson", map_node({{"caption", Node::of_text(caption)}}));
  try {
    Remarks unsaid;
    return replay_page(lab.prepare(scenario).scenario, lab.catalog(), {.window = window}, web,
                       unsaid);
  } catch (const std::exception&) {
    finding_of_exception(*failure.specimen.experiment, lab.code());
    return "";
  }
}

}  // namespace

CaseFiles case_files(Lab& lab, const SmallestFailure& failure, FaultKind kind,
                     const std::filesystem::path& web) {
  const Judgement& judgement = failure.judgement;
  const bool raises = judgement.verdict == Verdict::kRaises;
  const History history =
      history_of(failure.specimen, lab.code(), judgement.time, kMessagesKept, raises);
  const std::optional<TraceEvent> decisive = decisive_event(lab, failure, history);
  const std::vector<std::string> sentences = story_of(failure, history, decisive);
  const std::string& label = failure.specimen.experiment->algorithms[0].label;
  const std::string headline =
      fmt::format("{} {}{} {}", label, judgement.verdict == Verdict::kBiased ? "is " : "",
                  name_of(judgement.verdict),
                  kind == FaultKind::kNone ? failure.specimen.model().network.timeline.is_plain()
                                                 ? "with no fault at all"
                                                 : "with no fault added"
                                           : fmt::format("under the fault \"{}\"", name_of(kind)));
  Node scenario = with_stop_rule(lab, failure);
  scenario.set("name", Node::of_text(fmt::format("{}-{}", label, name_of(kind))));

  CaseFiles files{joined_text(sentences, " "), comment_line(headline + ".")};
  files.replay = replay_of(lab, scenario, failure, decisive, files.story, web);
  for (const std::string& sentence : sentences) files.scenario += comment_line(sentence);
  std::istringstream traceback(raises ? judgement.cause : "");
  for (std::string line; std::getline(traceback, line);)
    files.scenario += comment_line("  " + line);
  drop_defaults(scenario);
  files.scenario += to_yaml(scenario);
  return files;
}

}  // namespace gossipsim::stress
