#include "sim/stress/stress_files.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/replay/node_lists.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/storage/csv.hpp"
#include "sim/storage/stress_folder.hpp"
#include "sim/stress/faults.hpp"

namespace gossipsim::stress {
namespace {

constexpr std::size_t kLongestStem = 60;

using Stems = std::map<std::string, std::string>;

// A label is free text. Its stem is safe in any file system, also one that ignores case.
Stems stems_of(const std::vector<Finding>& findings) {
  Stems stems;
  std::set<std::string> taken;
  for (const Finding& finding : findings) {
    if (stems.contains(finding.algorithm)) continue;
    std::string plain = finding.algorithm.substr(0, kLongestStem);
    std::ranges::replace_if(
        plain, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '+'); }, '-');
    if (plain.empty() || std::isalnum(static_cast<unsigned char>(plain[0])) == 0)
      plain.insert(0, "method");
    std::string stem = plain;
    for (int copy = 2; !taken.insert(to_lower(stem)).second; ++copy)
      stem = fmt::format("{}-{}", plain, copy);
    stems[finding.algorithm] = stem;
  }
  return stems;
}

std::string name_for(const std::string& content, const Finding& finding, const Stems& stems,
                     const char* extension) {
  return content.empty() ? ""
                         : fmt::format("{}-{}.{}", stems.at(finding.algorithm),
                                       name_of(finding.fault), extension);
}

Node text_list(const std::vector<std::string>& texts) {
  Node list = list_node({});
  for (const std::string& text : texts) list.items.push_back(Node::of_text(text));
  return list;
}

}  // namespace

std::vector<std::vector<std::string>> table_of(const std::vector<Finding>& findings) {
  const Stems stems = stems_of(findings);
  std::vector<std::vector<std::string>> rows{
      {"algorithm", "fault", "verdict", "margin", "trials", "case"}};
  for (const Finding& finding : findings) {
    rows.push_back({finding.algorithm, std::string(name_of(finding.fault)),
                    std::string(name_of(finding.verdict)),
                    finding.margin ? fmt::format("{}", *finding.margin) : "",
                    std::to_string(finding.trials),
                    name_for(finding.files.scenario, finding, stems, "yaml")});
  }
  return rows;
}

FileSet files_of(const std::vector<Finding>& findings, const Sweep& sweep, const Remarks& remarks) {
  FileSet files{{"scenario.yaml", to_yaml(sweep.saved())},
                {"trials.csv", fmt::format("{}\n", kTrialColumns)}};
  for (const std::vector<std::string>& row : table_of(findings)) {
    for (const std::string& cell : row)
      files["stress.csv"] += csv_text(cell) + (&cell == &row.back() ? '\n' : ',');
  }
  const Stems stems = stems_of(findings);
  std::vector<Node> rows;
  for (const Finding& finding : findings) {
    files["trials.csv"] += finding.trial_rows;
    const std::string scenario = name_for(finding.files.scenario, finding, stems, "yaml");
    const std::string replay = name_for(finding.files.replay, finding, stems, "html");
    if (!scenario.empty()) files[scenario] = finding.files.scenario;
    if (!replay.empty()) files[replay] = finding.files.replay;
    rows.push_back(map_node({{"algorithm", Node::of_text(finding.algorithm)},
                             {"fault", Node::of_text(std::string(name_of(finding.fault)))},
                             {"size", Node::of_text(std::string(size_name(finding.fault)))},
                             {"story", Node::of_text(finding.files.story)},
                             {"traceback", Node::of_text(finding.traceback)},
                             {"case", Node::of_text(scenario)},
                             {"replay", Node::of_text(replay)},
                             {"figure", Node::of_text(stems.at(finding.algorithm))}}));
  }
  files[kStressIndex] = stress_index(map_node({{"name", sweep.saved()["name"]},
                                               {"notes", text_list(remarks.notes)},
                                               {"warnings", text_list(remarks.warnings)},
                                               {"findings", list_node(std::move(rows))}}));
  return files;
}

}  // namespace gossipsim::stress
