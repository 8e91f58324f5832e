// gossipsim._engine. Its functions are the package's own, and may change.

#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "core/graph/readers/draft_builder.hpp"
#include "core/text/tokens.hpp"
#include "sim/cli/resources.hpp"
#include "sim/python/attack.hpp"
#include "sim/python/calls.hpp"
#include "sim/python/compiled_call.hpp"
#include "sim/python/compiled_memory.hpp"
#include "sim/python/loans.hpp"
#include "sim/replay/replay_file.hpp"

namespace gossipsim::python {
namespace {

using namespace nb::literals;
using Path = std::filesystem::path;

void translate(const std::exception_ptr& thrown, void* input_error) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetString(static_cast<PyObject*>(input_error), printable(error.what()).c_str());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), printable(error.what())).ptr());
  }
}

void bind_calls(nb::module_& module) {
  module.def(
      "is_type_of_release_2", [](const std::string& name) { return is_type_of_release_2(name); },
      "name"_a);
  module.def("attack_names", [] {
    std::vector<std::string> names;
    for (const AttackRecipe& attack : attack_types()) names.push_back(attack.declaration.name);
    return names;
  });
  module.def("compiled_memory", compiled_memory, "allocate"_a, "destroy"_a);
  module.def("compiled_offsets", compiled_offsets);
  module.def("compiled_services", compiled_services);
  module.def(
      "find_scenario",
      [](const Path& name, const Path& resources) { return find_scenario(name, resources); },
      "name"_a, "resources"_a);
  module.def(
      "keeps_node_attribute", [](const std::string& name) { return DraftBuilder::keeps(name); },
      "name"_a);
  module.def("run_without_files", run_without_files, "request"_a, "listener"_a, "jobs"_a);
  module.def(
      "run_in_folder",
      [](nb::handle request, nb::handle listener, std::size_t jobs, const Path& path, bool resume,
         bool trace) {
        run_in_folder(request, listener, jobs, {path, resume, trace});
      },
      "request"_a, "listener"_a, "jobs"_a, "path"_a, "resume"_a, "trace"_a);
  module.def("save_results", save_results, "files"_a, "path"_a);
  module.def(
      "stress",
      [](nb::handle request, nb::handle listener, std::size_t jobs, std::size_t trials,
         double patience, const Path& web, const std::optional<Path>& out) {
        gossipsim::stress::Options options;
        options.draws = trials;
        options.patience = patience;
        options.web = web;
        return stress_test(request, listener, jobs, options, out.value_or(Path()));
      },
      "request"_a, "listener"_a, "jobs"_a, "trials"_a, "patience"_a, "web"_a, "out"_a.none());
  module.def("save_stress", save_stress, "files"_a, "path"_a);
  module.def("judge", judge_scenario, "request"_a, "listener"_a);
  module.def("check", check, "request"_a, "listener"_a);
  module.def(
      "replay",
      [](nb::handle request, nb::handle listener, const std::vector<std::string>& labels,
         std::uint32_t replication, double start, double until, std::size_t max_events, bool live,
         const Path& web) {
        return replay(request, listener, {labels, replication, {start, until, max_events}}, live,
                      web);
      },
      "request"_a, "listener"_a, "labels"_a, "replication"_a, "start"_a, "until"_a, "max_events"_a,
      "live"_a, "web"_a);
  module.def(
      "save_page", [](const std::string& page, const Path& path) { save_page(path, page); },
      "page"_a, "path"_a);
  module.def("run_command", run_command, "arguments"_a, "recipes"_a, "resources"_a, "draw"_a);
}

}  // namespace
}  // namespace gossipsim::python

NB_MODULE(_engine, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace gossipsim::python;
  // A user's traceback may well hold an agent until the interpreter ends.
  nb::set_leak_warnings(false);
  nb::object input_error = nb::module_::import_("gossipsim.errors").attr("InputError");
  nb::register_exception_translator(translate, input_error.release().ptr());
  bind_agent(module);
  bind_message(module);
  bind_views(module);
  bind_attack(module);
  bind_calls(module);
}
