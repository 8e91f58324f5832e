#include "sim/replay/live_page.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <system_error>
#include <vector>

#include <fmt/format.h>

#include "core/text/file_bytes.hpp"
#include "core/text/tokens.hpp"
#include "sim/replay/live_demo.hpp"
#include "sim/replay/live_setup.hpp"
#include "sim/replay/page.hpp"

namespace gossipsim {
namespace {

constexpr const char* kModuleFile = "module.txt";

// The engine's build lists its sources, one a line.
bool is_outdated(const std::filesystem::path& engine) {
  std::error_code error;
  const auto built = last_write_time(engine / kModuleFile, error);
  std::ifstream sources(engine.parent_path() / "sources.txt");
  for (std::string source; std::getline(sources, source);) {
    if (std::filesystem::last_write_time(source, error) > built) return true;
  }
  return false;
}

std::filesystem::path find_engine(const std::filesystem::path& web, Remarks& remarks) {
  if (exists(web / "engine" / kModuleFile)) return web / "engine";
  std::filesystem::path in_source_tree = web.parent_path() / "build-browser" / "engine";
  if (!exists(in_source_tree / kModuleFile)) {
    throw InputError(
        "a live page needs the engine for browsers, which this build lacks. In a source tree, "
        "scripts/site builds it; the packages of scripts/package include it. gossipsim demo needs "
        "none");
  }
  if (is_outdated(in_source_tree))
    remarks.warnings.emplace_back(
        "the engine for browsers is older than its sources; run scripts/site");
  return in_source_tree;
}

void refuse_own_types(const Node& scenario, const Catalog& catalog) {
  std::vector<Node> choices = scenario["algorithms"].items;
  choices.push_back(scenario["problem"]);
  if (const Node* penalty = penalty_of(scenario["problem"], catalog);
      penalty != nullptr && penalty->has("type"))
    choices.push_back(*penalty);
  for (const Node& choice : choices) {
    if (std::ranges::count(catalog.own_type_names(), choice.type()) == 0) continue;
    choice.fail(fmt::format(
        "a live page has only the built-in types, and {} is your own; use gossipsim demo, or a "
        "replay without --live",
        quote(choice.type())));
  }
}

void refuse_if_past_a_page(const Experiment& experiment) {
  for (const Algorithm& algorithm : experiment.algorithms) {
    if (algorithm.on_one_machine || algorithm.memory <= kPageMemory) continue;
    algorithm.settings.fail(fmt::format(
        "a run needs an estimated {:.3g} GB of memory, past a live page's limit of {:.3g} GB",
        algorithm.memory / 1e9, kPageMemory / 1e9));
  }
}

}  // namespace

std::string live_page(const Node& scenario, const Catalog& catalog, const ReplayRequest& request,
                      const std::filesystem::path& web, Remarks& remarks) {
  const std::filesystem::path engine = find_engine(web, remarks);
  refuse_own_types(scenario, catalog);
  LiveSetup setup{scenario, request};
  if (const GraphDraft* given = catalog.given_graph()) setup.given_graph = *given;
  const ParsedInputs::Scope noting(setup.inputs);
  const LiveDemo demo(scenario, catalog, request);
  const std::string carried = setup_to_json(setup);
  refuse_if_past_a_page(demo.original());
  // What the page would refuse is refused now, while its author can still mend it.
  const Json first_run = parse_json(demo.rerun("{}"));
  const Remarks& said = demo.original().remarks;
  std::ranges::copy(said.notes, std::back_inserter(remarks.notes));
  std::ranges::copy(first_run["notes"], std::back_inserter(remarks.notes));
  std::ranges::copy(said.warnings, std::back_inserter(remarks.warnings));
  const Json data{
      {"notice", read_bytes(engine / "NOTICE")},
      {"setup", carried},
      {"worker", read_bytes(engine / "engine.js") + read_bytes(web / "worker" / "main.js")},
      {"module", read_bytes(engine / kModuleFile)}};
  return build_page(web, compact_json(data));
}

}  // namespace gossipsim
