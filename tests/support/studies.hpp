#pragma once
// Whole studies inside the test's process, from a scenario's text to the files that a user gets.
// A scenario's paths start at the source tree. Only standard types appear here, so that a suite
// compiles quickly.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace gossipsim::testing {

inline const std::string kKite =
    "topology: {type: edges, edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 3]]}\n";
inline const std::string kBasic = kKite + "algorithms: [async-admm]\n";

/// As the options of `--set`.
using Sets = std::vector<std::string>;
using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;
/// Cells by their columns' names.
using Row = std::map<std::string, std::string>;
using Rows = std::vector<Row>;
/// Contents by the files' names.
using Files = std::map<std::string, std::string>;

struct Results {
  Files files;
  std::string said;  ///< The notes and warnings, one a line.

  /// The files that must not differ between equal studies.
  Files data() const;
  Texts header(const std::string& name) const;
  /// The rows of NAME.csv that have the cells of `where`.
  Rows table(const std::string& name, const Row& where = {}) const;
  Texts cells(const std::string& name, const std::string& column, const Row& where = {}) const;
  Numbers column(const std::string& name, const std::string& column, const Row& where = {}) const;
  /// These two throw unless there is exactly one such row.
  std::string cell(const std::string& name, const std::string& column, const Row& where = {}) const;
  double value(const std::string& name, const std::string& column, const Row& where = {}) const;

  /// What summary.json has at a JSON pointer: a text as it is, and all else as compact JSON.
  std::string summary(const std::string& pointer) const;
  /// Of the first algorithm at a point.
  double parameter(const std::string& key, std::size_t point = 0) const;
};

Results run(const std::string& scenario, const Sets& sets = {}, std::size_t threads = 1);
/// Only plans, as `gossipsim check` does, and so has no file but summary.json.
Results check(const std::string& scenario, const Sets& sets = {});
/// The message of the InputError that planning throws; empty if it throws none.
std::string refusal(const std::string& scenario, const Sets& sets = {});

struct FolderOptions {
  bool resume = false;
  bool trace = false;
  std::uint64_t shard = 0;
  std::uint64_t shards = 0;  ///< 0 for a whole study.
};

/// With `resume`, what was found in the folder is said first.
Results run_in(const std::filesystem::path& folder, const std::string& scenario,
               const Sets& sets = {}, const FolderOptions& options = {});
Results merge(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& out);
Results results_in(const std::filesystem::path& folder);

std::string read_file(const std::filesystem::path& path);
/// Makes its folders too.
void write_file(const std::filesystem::path& path, const std::string& content);
/// Changes a parameter of the first algorithm in a plan.json.
void edit_plan(const std::filesystem::path& path, const std::string& key, double value);

/// With every digit, for a scenario.
std::string written(double value);
std::string written(const Numbers& values);
double least(const Numbers& values);
double most(const Numbers& values);
std::size_t distinct(const Texts& texts);

}  // namespace gossipsim::testing
