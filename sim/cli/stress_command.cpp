#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/figures.hpp"
#include "sim/cli/progress_bar.hpp"
#include "sim/storage/stress_folder.hpp"
#include "sim/stress/stress.hpp"
#include "sim/stress/stress_files.hpp"

namespace gossipsim {

void stress_command(const ScenarioOptions& scenario, const RunOptions& options,
                    stress::Options search) {
  const Host& host = scenario.host;
  search.code = host.own_code;
  search.web = host.resources / "web";
  Remarks on_reading;
  const Sweep sweep = scenario.read(on_reading);
  log_remarks(on_reading);
  check_stress_folder(options.out);
  const Workers workers = host.workers(options.jobs);
  const stress::StressTest test(sweep, workers);
  log_remarks(test.remarks());
  const std::vector<stress::Finding> findings = [&] {
    ProgressBar bar(!options.quiet && !options.verbose);
    double shown = 0;
    return test.run(search, workers,
                    [&](double share) { bar.add(share - std::exchange(shown, share)); });
  }();
  save_stress_folder(stress::files_of(findings, sweep, test.remarks()), options.out);
  if (!options.quiet) {
    print_table(stress::table_of(findings), "<<<>><");
    fmt::print("Results: {}\n", options.out);
    std::fflush(stdout);
  }
  if (!options.no_plots) offer_report(options.out, options.quiet, host);
}

}  // namespace gossipsim
