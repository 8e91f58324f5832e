#include "sim/python/calls.hpp"

#include <exception>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "sim/cli/command_line.hpp"
#include "sim/parallel/threads.hpp"
#include "sim/python/types.hpp"
#include "sim/python/watch.hpp"
#include "sim/replay/live_page.hpp"
#include "sim/replay/replay_file.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/storage/result_files.hpp"
#include "sim/storage/stress_folder.hpp"
#include "sim/storage/study_folder.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/trace_file.hpp"
#include "sim/stress/stress.hpp"
#include "sim/stress/stress_files.hpp"
#include "sim/study/in_memory.hpp"
#include "sim/study/resumption.hpp"
#include "sim/study/warnings.hpp"

namespace gossipsim::python {
namespace {

namespace fs = std::filesystem;

// Views of Python's bytes, which their dictionary keeps alive.
using NamedBytes = std::vector<std::pair<std::string, std::string_view>>;

std::string_view view_of(nb::handle bytes) {
  const auto content = nb::cast<nb::bytes>(bytes);
  return {content.c_str(), content.size()};
}

NamedBytes named_bytes(nb::handle files) {
  NamedBytes all;
  for (const auto [name, content] : nb::cast<nb::dict>(files))
    all.emplace_back(nb::cast<std::string>(name), view_of(content));
  return all;
}

// An input is named by its content, so none that another study reads is ever changed.
void write_inputs(const NamedBytes& files, const fs::path& folder) {
  for (const auto& [name, content] : files) {
    if (!fs::path(name).has_parent_path()) continue;
    fs::create_directories((folder / name).parent_path());
    replace_file(folder / name, content);
  }
}

// One call's scenario and types. From its making on, the lock may be released.
struct Call {
  Call(nb::handle request, nb::handle listener)
      : file(nb::cast<std::optional<fs::path>>(request.attr("file"))),
        text(nb::cast<std::string>(request.attr("text"))),
        sets(nb::cast<std::vector<std::string>>(request.attr("sets"))),
        inputs(named_bytes(request.attr("inputs"))),
        types(request.attr("recipes")),
        watch(listener, types.runs_python()) {}

  Sweep read() {
    Remarks remarks;
    const ScenarioPlace place = file ? ScenarioPlace::of(*file) : ScenarioPlace{fs::path()};
    for (const auto& [name, content] : inputs) place.files->give(name, std::string(content));
    const Origin no_lines{std::make_shared<const std::string>("scenario")};
    Sweep sweep(file ? read_scenario(*file, sets, remarks)
                     : with_options(parse_yaml_value(text, no_lines), sets, remarks),
                types.catalog(), place);
    watch.tell(remarks);
    return sweep;
  }

  void work(Study& study, const StudyWork& left, Workers workers) {
    work_through(study, left, std::move(workers), [this](double share) { watch.set_share(share); });
  }

  void tell_of_runs(const Summary& summary) { watch.tell({.warnings = warnings_of(summary)}); }

  std::optional<fs::path> file;
  std::string text;
  std::vector<std::string> sets;
  NamedBytes inputs;
  Types types;
  Watch watch;
};

FileSet files_of_study(Call call, std::size_t jobs) {
  Study study(call.read(), Depth::kRun);
  call.watch.tell(study.plan().remarks);
  SearchList searches(study.plan());
  KeptRuns runs(study.plan().order());
  call.work(study, {searches, runs, study.plan().order().runs()}, call.watch.workers(jobs));
  FileSet files;
  call.tell_of_runs(write_result_files(study.plan(), runs, files));
  return files;
}

nb::dict as_dictionary(FileSet files) {
  nb::dict all;
  for (auto& [name, content] : files) {
    all[name.c_str()] = nb::bytes(content.data(), content.size());
    std::string().swap(content);
  }
  return all;
}

FileSet files_of_stress(Call call, std::size_t jobs, const stress::Options& options,
                        const fs::path& out) {
  const Sweep sweep = call.read();
  if (!out.empty()) check_stress_folder(out);
  Workers workers = call.watch.workers(jobs);
  workers.on_progress = [](double /*searches*/) { checkpoint(); };
  const stress::StressTest test(sweep, workers);
  call.watch.tell(test.remarks());
  return stress::files_of(
      test.run(options, workers, [&call](double share) { call.watch.set_share(share); }), sweep,
      test.remarks());
}

// There are few such runs, so they get more time than the trials of stress, and Python code far
// more.
stress::Judgement judgement_of(Call call) {
  constexpr double kPatience = 4;
  constexpr double kGlance = kPatience * stress::kGlance;
  return stress::judge(
      build_experiment(call.read().scenario(0), call.types.catalog()),
      {.glance = kGlance, .most = stress::kGlancesPerLongRun * kGlance, .is_thorough = true},
      {kPatience, nullptr}, checkpoint);
}

}  // namespace

nb::dict run_without_files(nb::handle request, nb::handle listener, std::size_t jobs) {
  // The call, and with it the release of the lock, lasts to the end of its statement.
  FileSet files = files_of_study({request, listener}, jobs);
  return as_dictionary(std::move(files));
}

void run_in_folder(nb::handle request, nb::handle listener, std::size_t jobs,
                   const FolderOptions& options) {
  Call call(request, listener);
  const Catalog& catalog = call.types.catalog();
  Sweep sweep = call.read();
  ResultsFolder::check(options.path);
  Remarks of_resuming;
  const auto begun = options.resume ? begun_plan(options.path, catalog) : std::nullopt;
  if (begun) keep_rules(sweep, *begun, of_resuming);
  Study study(std::move(sweep), Depth::kRun, begun);
  call.watch.tell(study.plan().remarks);

  SavedPlan wanted{study.plan(), options.trace};
  StudyFolder folder(wanted, options.path, options.resume, catalog);
  write_inputs(call.inputs, options.path);
  if (options.resume) of_resuming.notes.push_back(folder.state());
  call.watch.tell(of_resuming);
  Workers workers = call.watch.workers(jobs);
  if (options.trace)
    workers.open_trace = trace_files_in(ResultsFolder::unfinished_in(options.path));
  const auto save_choices = [&] {
    wanted.plan = study.plan();
    folder.save_choices();
  };
  call.work(study, {folder.searches(), folder, folder.runs_to_do(), save_choices}, workers);
  call.tell_of_runs(folder.publish(false));
}

void save_results(const nb::dict& files, const fs::path& path) {
  const NamedBytes all = named_bytes(files);
  const nb::gil_scoped_release unlocked;
  ResultsFolder folder(path);
  if (fs::exists(ResultsFolder::unfinished_in(path) / SavedPlan::kFile)) {
    throw InputError(path.string() +
                     ": holds an unfinished study, which would be lost; choose another folder");
  }
  write_inputs(all, path);
  folder.replace([&all](const fs::path& staging) {
    for (const auto& [name, content] : all) {
      if (!fs::path(name).has_parent_path()) write_file(staging / name, content);
    }
  });
}

nb::dict stress_test(nb::handle request, nb::handle listener, std::size_t jobs,
                     stress::Options options, const fs::path& out) {
  options.code = own_python_code();
  FileSet files = files_of_stress({request, listener}, jobs, options, out);
  return as_dictionary(std::move(files));
}

void save_stress(const nb::dict& files, const fs::path& path) {
  const NamedBytes all = named_bytes(files);
  const nb::gil_scoped_release unlocked;
  FileSet findings;
  for (const auto& [name, content] : all) {
    if (!fs::path(name).has_parent_path()) findings[name] = content;
  }
  save_stress_folder(findings, path);
  write_inputs(all, path);
}

nb::dict judge_scenario(nb::handle request, nb::handle listener) {
  const stress::Judgement judgement = judgement_of({request, listener});
  nb::dict fields;
  fields["verdict"] = std::string(name_of(judgement.verdict));
  fields["is_falling"] = judgement.is_falling;
  fields["time"] = judgement.time;
  fields["error"] = judgement.error;
  fields["lost"] = judgement.lost;
  return fields;
}

std::string check(nb::handle request, nb::handle listener) {
  Call call(request, listener);
  const Study study(call.read(), Depth::kCheck);
  call.watch.tell(study.plan().remarks);
  return json_text(check_to_json(study.plan()));
}

std::string replay(nb::handle request, nb::handle listener, const ReplayRequest& wanted,
                   bool is_live, const fs::path& web) {
  Call call(request, listener);
  Workers workers = call.watch.workers(0);
  workers.on_progress = [](double /*searches*/) { checkpoint(); };
  Remarks remarks;
  const Node scenario = shown_scenario(call.read(), wanted.replication, workers, remarks);
  const auto make_page = is_live ? live_page : replay_page;
  std::string page = make_page(scenario, call.types.catalog(), wanted, web, remarks);
  call.watch.tell(remarks);
  return page;
}

int run_command(const nb::list& arguments, nb::handle recipes, const fs::path& resources,
                nb::handle draw) {
  std::vector<std::string> words;
  for (const nb::handle argument : arguments) words.emplace_back(view_of(argument));
  std::vector<char*> pointers;
  pointers.reserve(words.size());
  for (std::string& word : words) pointers.push_back(word.data());

  const Types types(recipes);
  const ThisPython python;
  Host host(types.catalog());
  host.resources = resources;
  host.has_plugins = true;
  host.own_code = own_python_code();
  if (types.runs_python())
    host.workers = [&](std::size_t jobs) { return in_processes(on_threads(jobs).count, python); };
  host.draw = [draw](const fs::path& folder) {
    const nb::gil_scoped_acquire lock;
    return nb::cast<int>(draw(folder));
  };
  host.reports = [](const std::exception& error) {
    return dynamic_cast<const nb::python_error*>(&error) != nullptr;
  };
  // The demo calls Python code from its server's threads.
  const nb::gil_scoped_release unlocked;
  return run_command_line(static_cast<int>(pointers.size()), pointers.data(), host);
}

}  // namespace gossipsim::python
