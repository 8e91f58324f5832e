// A scenario's way from text to its points, and back through the scenario.yaml of its results. No
// point is built, so no file that it names is opened.

#include <cstddef>
#include <cstdint>
#include <utility>

#include "fuzz/harness.hpp"
#include "sim/scenario/sweep.hpp"
#include "sim/scenario/sweep_values.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace {

using namespace gossipsim;

const Catalog& catalog() {
  static const Catalog built_in;
  return built_in;
}

// A list under "set" stands for --set options.
void apply_options(Node& written) {
  if (!written.has("set")) return;
  const Node options = written["set"];
  written.erase("set");
  for (const Node& option : options.items) apply_set_option(written, option.text);
}

// Thousands of points are valid, and would only slow the search.
bool has_many_points(const Node& written) {
  if (!written.has("sweep")) return false;
  double points = 1;
  for (const Node& axis : resolve(written["sweep"], sweep_shape(), {}).items)
    points *= axis.is_map() ? axis["points"].number() : static_cast<double>(axis.items.size());
  return points > 12;
}

void check_saved_form(const Sweep& sweep) {
  try {
    const Sweep again(parse_yaml({"saved", to_yaml(sweep.saved())}), catalog(),
                      ScenarioPlace::of("saved"));
    fuzz::require(again.points() == sweep.points(), "the saved scenario has as many points");
    for (std::size_t point = 0; point < sweep.points(); ++point) {
      fuzz::require(to_yaml(again.scenario(point)) == to_yaml(sweep.scenario(point)),
                    "the saved scenario has the same points");
    }
  } catch (const InputError& error) {
    fuzz::require(false, error.what());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& /*remarks*/) {
    Node written = parse_yaml(file);
    if (!written.is_map()) return;
    apply_options(written);
    if (!has_many_points(written))
      check_saved_form(Sweep(std::move(written), catalog(), ScenarioPlace::of("input")));
  });
}
