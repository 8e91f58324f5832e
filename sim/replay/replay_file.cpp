#include "sim/replay/replay_file.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>

#include <fmt/format.h>

#include "sim/replay/page.hpp"
#include "sim/replay/replay.hpp"
#include "sim/storage/output_file.hpp"
#include "sim/study/in_memory.hpp"

namespace gossipsim {

Node shown_scenario(const Sweep& sweep, std::uint32_t replication, const Workers& workers,
                    Remarks& remarks) {
  if (sweep.points() > 1)
    remarks.notes.push_back(
        fmt::format("showing the first of the sweep's {} points", sweep.points()));
  return first_scenario_tuned(sweep, replication, workers, remarks);
}

std::string replay_page(const Node& scenario, const Catalog& catalog, const ReplayRequest& request,
                        const std::filesystem::path& web, Remarks& remarks) {
  const Experiment experiment = build_experiment(scenario, catalog, draw_shown(scenario, request));
  Remarks of_the_page;
  const std::string data = replay_data(scenario, experiment, request, nullptr, of_the_page.notes);
  std::ranges::copy(experiment.remarks.notes, std::back_inserter(remarks.notes));
  std::ranges::copy(of_the_page.notes, std::back_inserter(remarks.notes));
  std::ranges::copy(experiment.remarks.warnings, std::back_inserter(remarks.warnings));
  return build_page(web, data);
}

void check_page_path(const std::filesystem::path& path) {
  if (exists(path) && !(is_regular_file(path) && (is_empty(path) || is_replay_page(path)))) {
    throw InputError(fmt::format(
        "{}: gossipsim did not write this and will not overwrite it; choose another --out",
        path.string()));
  }
}

void save_page(const std::filesystem::path& path, std::string_view page) {
  check_page_path(path);
  if (path.has_parent_path()) create_directories(path.parent_path());
  replace_file(path, page);
}

}  // namespace gossipsim
