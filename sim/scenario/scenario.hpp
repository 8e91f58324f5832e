#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "core/support/remarks.hpp"
#include "core/text/pinned_files.hpp"
#include "core/text/text_file.hpp"
#include "sim/algorithms/rules.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/settings/resolve.hpp"

namespace gossipsim {

/// What a scenario takes from where it stands.
struct ScenarioPlace {
  PathBase folder;
  std::string name = "scenario";  ///< Unless it has its own.
  std::shared_ptr<PinnedFiles> files = std::make_shared<PinnedFiles>();

  static ScenarioPlace of(const std::filesystem::path& file);
};

Shape scenario_shape(const Catalog& catalog);

/// Of a resolved scenario.
Rules rules_of(const Node& scenario);

/// A scenario's tree, with `--set` options applied.
Node read_scenario(const std::filesystem::path& file, const std::vector<std::string>& set_options,
                   Remarks& remarks);
Node parse_scenario(const TextFile& text, const std::vector<std::string>& set_options,
                    Remarks& remarks);
Node with_options(Node written, const std::vector<std::string>& set_options, Remarks& remarks);

/// Checks the form of a scenario without a sweep, and fills in every default.
Node resolve_scenario(const Node& written, const Catalog& catalog, const ScenarioPlace& place);

}  // namespace gossipsim
