#pragma once
// What the package calls. A `request` is a `Request` of analysis/gossipsim/simulation/request.py.

#include <cstddef>
#include <filesystem>
#include <string>

#include "sim/python/arrays.hpp"
#include "sim/replay/request.hpp"
#include "sim/stress/options.hpp"

namespace gossipsim::python {

struct FolderOptions {
  std::filesystem::path path;
  bool resume;
  bool trace;
};

/// Returns the files that a results folder would have, the request's inputs aside.
nb::dict run_without_files(nb::handle request, nb::handle listener, std::size_t jobs);
void run_in_folder(nb::handle request, nb::handle listener, std::size_t jobs,
                   const FolderOptions& options);
/// Writes such files, and inputs, as `run` would have.
void save_results(const nb::dict& files, const std::filesystem::path& path);

/// Returns the files of a stress folder. `out` is only checked, and may be empty.
nb::dict stress_test(nb::handle request, nb::handle listener, std::size_t jobs,
                     stress::Options options, const std::filesystem::path& out);
void save_stress(const nb::dict& files, const std::filesystem::path& path);
/// The fields of a `Judgement` of the scenario as it is. Exceptions are passed on.
nb::dict judge_scenario(nb::handle request, nb::handle listener);

/// Returns the JSON of `check --json`.
std::string check(nb::handle request, nb::handle listener);
std::string replay(nb::handle request, nb::handle listener, const ReplayRequest& wanted,
                   bool is_live, const std::filesystem::path& web);

/// The command line. `draw` is given a results folder, and returns an exit status.
int run_command(const nb::list& arguments, nb::handle recipes,
                const std::filesystem::path& resources, nb::handle draw);

}  // namespace gossipsim::python
