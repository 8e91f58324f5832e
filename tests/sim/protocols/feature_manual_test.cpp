// The tables of docs/features.md are made from the lists. With GOSSIPSIM_WRITE_MANUAL set, this
// writes them there.

#include <cctype>
#include <cstddef>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/file_bytes.hpp"
#include "sim/theory/expected_error.hpp"
#include "tests/sim/protocols/feature_examples.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

std::vector<std::string> networked_methods(bool are_built_in, auto is_listed) {
  std::vector<std::string> names;
  for (const AlgorithmType& type : catalog_with_own_methods().algorithms()) {
    if (!type.on_one_machine && type.is_built_in == are_built_in && is_listed(type))
      names.push_back("`" + type.declaration.name + "`");
  }
  return names;
}

std::string methods_with(Feature feature, bool are_built_in) {
  const auto those = [&](auto is_listed) { return networked_methods(are_built_in, is_listed); };
  const auto able = those([&](const auto& type) { return type.supports.covers(feature); });
  const auto unable = those([&](const auto& type) { return !type.supports.covers(feature); });
  if (unable.empty()) return "All";
  if (able == those([](const auto& type) { return !type.in_rounds; })) return "Asynchronous";
  if (able == those([](const auto& type) { return type.in_rounds; })) return "Synchronous";
  return able.size() <= unable.size() ? joined_text(able, ", ")
                                      : "All but " + joined_text(unable, ", ");
}

std::string theory_with(Feature feature) {
  const auto takes = [feature](const char* name) {
    return theory_supports(experiment_with(method_named(name), {}).algorithms[0]).covers(feature);
  };
  if (takes("async-admm")) return takes("pg-extra") ? "✓" : "Asynchronous";
  return takes("pg-extra") ? "If the method picks none" : "";
}

std::vector<std::string> feature_tables() {
  std::string methods = "| Feature | Built-in methods | Your own |\n|---|---|---|\n";
  std::string shortcuts =
      "| Feature | Fast loop | Plain doubles | Lockstep | Exact theory |\n|---|---|---|---|---|\n";
  for (const FeatureRow& row : all_features()) {
    std::string name(row.name);
    name[0] = static_cast<char>(std::toupper(name[0]));
    const auto mark = [&row](Features list) { return list.covers(row.feature) ? "✓" : ""; };
    const std::string built_in = methods_with(row.feature, true);
    const std::string own = methods_with(row.feature, false);
    if (built_in != "All" || own != "All")
      methods += fmt::format("| {} | {} | {} |\n", name, built_in, own);
    shortcuts += fmt::format("| {} | {} | {} | {} | {} |\n", name, mark(supported::kFastLoop),
                             mark(supported::kScalars), mark(supported::kLockstep),
                             theory_with(row.feature));
  }
  return {methods, shortcuts};
}

TEST_CASE("the manual's tables of features are those of the lists") {
  const std::string path = GOSSIPSIM_SOURCE_DIR "/docs/features.md";
  std::string rewritten = read_bytes(path);
  std::size_t at = 0;
  for (const std::string& table : feature_tables()) {
    at = rewritten.find("| Feature |", at);
    REQUIRE(at != std::string::npos);
    rewritten.replace(at, rewritten.find("\n\n", at) + 1 - at, table);
    at += table.size();
  }
  if (std::getenv("GOSSIPSIM_WRITE_MANUAL") != nullptr) std::ofstream(path) << rewritten;
  CHECK(read_bytes(path) == rewritten);
}

}  // namespace
}  // namespace gossipsim::testing
