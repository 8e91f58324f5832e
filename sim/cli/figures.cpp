#include "sim/cli/figures.hpp"

#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/support/error.hpp"
#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/interruption.hpp"
#include "sim/cli/resources.hpp"
#include "sim/storage/stress_folder.hpp"

// POSIX leaves this to the program, and only some systems' headers declare it.
extern char** environ;

namespace gossipsim {
namespace {

// Both first replace the current folder on the module path, so no file of the user's is imported.
constexpr const char* kProbe =
    "import sys; del sys.path[0]; from importlib.util import find_spec; "
    "sys.exit(sys.version_info < (3, 10) or not (find_spec('matplotlib') and find_spec('pandas')))";
constexpr const char* kDraw =
    "import sys; sys.path[0] = sys.argv.pop(1); import runpy; "
    "runpy.run_module('gossipsim', run_name='__main__')";

// No shell is involved, so paths stay paths. Returns the exit status, or -1.
int run_program(std::vector<std::string> arguments, bool silently) {
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (silently) posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (error != 0 || waitpid(child, &status, 0) != child) return -1;
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

bool can_draw(const std::string& python) { return run_program({python, "-c", kProbe}, true) == 0; }

std::string find_python() {
  constexpr const char* kNeed =
      "figures need Python 3.10 or later with matplotlib and pandas (on Debian: apt-get install "
      "python3-matplotlib python3-pandas)";
  const char* chosen = std::getenv("GOSSIPSIM_PYTHON");
  if (chosen != nullptr && *chosen != '\0') {
    if (can_draw(chosen)) return chosen;
    throw PythonMissing(fmt::format("{}, which GOSSIPSIM_PYTHON={} is not", kNeed, chosen));
  }
  const char* path = std::getenv("PATH");
  std::istringstream folders(fmt::format("{}:/usr/bin", path != nullptr ? path : ""));
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string python = folder + "/python3";
    if (folder.starts_with('/') && access(python.c_str(), X_OK) == 0 && can_draw(python))
      return python;
  }
  throw PythonMissing(fmt::format("{}; GOSSIPSIM_PYTHON can name one", kNeed));
}

}  // namespace

int draw_with_python(const std::filesystem::path& folder) {
  return run_program({find_python(), "-c", kDraw, (resource_folder() / "analysis").string(), "--",
                      folder.string()},
                     false);
}

void draw_figures(const std::filesystem::path& folder, const Host& host) {
  const int status = host.draw(folder);
  const std::string failure = "no figures were drawn in " + folder.string();
  if (status == 2) throw InputError(failure);
  if (status == kInterruptedStatus) throw Interrupted("interrupted; " + failure);
  if (status != 0) throw std::runtime_error(failure);
}

void offer_report(const std::filesystem::path& folder, bool quiet, const Host& host) {
  try {
    draw_figures(folder, host);
    if (!quiet) fmt::print("Report: {}\n", (folder / "report.html").string());
  } catch (const PythonMissing& missing) {
    log_line(LogLevel::kWarning,
             fmt::format("{}; then run: gossipsim plot {}", missing.what(), folder.string()));
  }
}

void plot_command(const std::string& folder, const Host& host) {
  const std::filesystem::path path(folder);
  if (!exists(path / "summary.json") && !exists(path / kStressIndex)) {
    throw InputError(folder + ": not a results folder; it has no summary.json");
  }
  draw_figures(folder, host);
  fmt::print("Report: {}\n", (path / "report.html").string());
}

}  // namespace gossipsim
