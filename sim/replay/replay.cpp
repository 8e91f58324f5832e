#include "sim/replay/replay.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"
#include "sim/replay/agent_errors.hpp"
#include "sim/settings/suggestion.hpp"
#include "sim/storage/node_json.hpp"

namespace gossipsim {

std::vector<std::uint32_t> choose_algorithms(const Experiment& experiment,
                                             std::vector<std::string> labels,
                                             std::vector<std::string>& notes) {
  std::vector<std::string> networked;
  for (const Algorithm& algorithm : experiment.algorithms) {
    if (!algorithm.on_one_machine) networked.push_back(algorithm.label);
  }
  if (networked.empty()) throw InputError("a replay needs an algorithm that runs on a network");
  if (labels.size() > 2) throw InputError("a replay shows one or two algorithms");
  if (labels.empty()) {
    labels.assign(networked.begin(),
                  networked.begin() + std::min<std::ptrdiff_t>(std::ssize(networked), 2));
    if (labels.size() < experiment.algorithms.size()) {
      notes.push_back(fmt::format("This shows {} of the {} algorithms; --algorithm chooses which.",
                                  labels.size(), experiment.algorithms.size()));
    }
  }
  std::vector<std::uint32_t> chosen;
  for (const std::string& label : labels) {
    if (std::ranges::count(networked, label) == 0) {
      throw InputError(fmt::format("no networked algorithm is labelled {}; {}", quote(label),
                                   suggest(label, networked)));
    }
    chosen.push_back(std::ranges::find(experiment.algorithms, label, &Algorithm::label) -
                     experiment.algorithms.begin());
  }
  return chosen;
}

std::string replay_data(const Node& scenario, const Experiment& experiment,
                        const ReplayRequest& request, const Json& live,
                        std::vector<std::string>& notes, const Graph* look) {
  if (!AgentErrors::exist_for(experiment))
    scenario["problem"]["reference"].fail(
        "a replay colours agents by their error, and so needs the optimum");
  const Graph& graph = *experiment.model->graph;
  const Stage stage(look != nullptr ? *look : graph);
  if (stage.agents().size() < graph.agents()) {
    notes.push_back(fmt::format(
        "Only the {} agents nearest to agent {} are shown, of {}; the error is that of all.",
        stage.agents().size(), graph.id(0), graph.agents()));
  }
  const Window& window = request.window;
  std::vector<std::string> runs;
  for (const std::uint32_t index : choose_algorithms(experiment, request.labels, notes)) {
    Tape tape = record_run(experiment, {0, index, request.replication}, stage, window);
    const std::string& label = experiment.algorithms[index].label;
    if (tape.end < window.from) {
      throw InputError(fmt::format("{} ends at time {:.6g}, before the window begins{}",
                                   quote(label), tape.end,
                                   tape.cut_by.empty() ? "" : ", as " + tape.cut_by));
    }
    if (!tape.cut_by.empty()) {
      notes.push_back(
          fmt::format("{} is cut at time {:.6g}, since {}. Choose another window with gossipsim "
                      "replay --from TIME --until TIME, or raise --max-events.",
                      label, tape.end, tape.cut_by));
    }
    runs.push_back(std::move(tape.json));
  }
  std::vector<double> optimum = experiment.optimum ? experiment.optimum->x : std::vector<double>();
  optimum.resize(std::min(optimum.size(), kShownCoordinates));
  const Json head{{"name", scenario["name"].text},
                  {"lesson", scenario.has("lesson") ? node_to_json(scenario["lesson"]) : Json()},
                  {"notes", notes},
                  {"graph", stage.drawing()},
                  {"changing", graph.changes_in_time()},
                  {"dimension", experiment.model->objective->dimension()},
                  {"optimum", optimum},
                  {"from", window.from},
                  {"live", live}};
  return fmt::format(R"({{"runs":[{}],{})", joined_text(runs, ","), compact_json(head).substr(1));
}

}  // namespace gossipsim
