#include "sim/scenario/test_set.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <set>
#include <span>
#include <string>

#include <fmt/format.h>

#include "core/data/test_rows.hpp"
#include "sim/measures/row_scores.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/scenario/data_file.hpp"
#include "sim/scenario/input_files.hpp"
#include "sim/scenario/split_keys.hpp"

namespace gossipsim {
namespace {

Dataset read_test_file(const Node& problem, const Dataset& training, Labels labels,
                       Remarks& remarks) {
  const Node& test = problem["test"];
  const Node& data = problem["data"];
  if (data.type() != "file") test["path"].fail(R"(generated data is tested on a "share" of it)");
  if (data.has("labels") && !test.has("labels") && !test.has("label"))
    test.fail(R"(the training rows have a file of "labels"; give one here too)");
  Node file = data;
  file.erase("features");
  file.erase("columns");
  if (test.has("labels") || test.has("label")) file.erase(test.has("labels") ? "label" : "labels");
  for (const Node& entry : test.items) file.set(entry.key, entry);
  const auto is_shared = [&](const char* key) {
    return text_under(file, key) == text_under(data, key);
  };
  const bool names_labels =
      file.has("array") && file.has("label") && !file["label"].is_number() && !file.has("labels");
  if (names_labels && is_shared("path") && is_shared("array") != is_shared("label")) {
    test.fail(fmt::format(
        R"(the test rows would get the training rows' {}; name their own "array" and "label")",
        is_shared("label") ? "labels" : "features"));
  }
  const TestFile own{test, training};
  return test.blamed_for(
      [&] { return read_data_file(file, labels, owner_column(problem), &own, remarks); });
}

}  // namespace

Key test_key() {
  std::vector<Key> keys{
      optional("share", shape::number({0, 1, true}), "of the rows of data, drawn by the seed"),
      optional("path", shape::path(), "or a file of their own, which is read as data's is")};
  const std::set<std::string> may_differ{"labels", "label",   "array", "format",
                                         "header", "decimal", "skip",  "columns"};
  for (const Key& key : data_file_declaration().keys) {
    if (may_differ.contains(key.name))
      keys.push_back(optional(key.name, key.shape, "for that file; else as for data"));
  }
  return optional("test", shape::record(keys), "rows that no agent sees, to judge the models by");
}

Dataset take_test_rows(const Node& problem, Dataset& training, Labels labels,
                       const Streams& streams, Remarks& remarks) {
  const Node& test = problem["test"];
  if (test.has("share") ? test.items.size() > 1 : !test.has("path"))
    test.fail(R"(give either "share" alone, or "path" and how to read it)");
  if (test.has("path")) return read_test_file(problem, training, labels, remarks);
  Rng rng = streams.open(Purpose::kTestRows);
  const Node& share = test["share"];
  Dataset rows = share.blamed_for([&] { return hold_out(training, share.number(), rng); });
  if (needs_classes(labels) &&
      std::ranges::adjacent_find(training.labels, std::not_equal_to<>()) == training.labels.end())
    share.fail("this leaves rows of only one class to learn from");
  remarks.notes.push_back(
      fmt::format("{} rows are held out for testing, and {} remain", rows.rows(), training.rows()));
  return rows;
}

void add_model_measures(const BuiltData& built, bool has_accuracy, Task& task) {
  const auto score = [](const Reading& at, bool on_test_rows, std::span<const double> x,
                        std::span<const std::uint32_t> places) {
    return at.problem->score(on_test_rows, x, places);
  };
  const std::size_t test_rows = built.test ? built.test->rows() : 0;
  add_row_measures({score, test_rows, has_accuracy, !task.is_convex}, task.measures);
  const auto most = static_cast<double>(task.problem->agents()) *
                    static_cast<double>(std::max(built.data->rows(), test_rows));
  task.estimates_scores = !task.is_convex && most > 2 * few_rows(task.problem->dimension());
}

void add_row_measures(std::optional<Loss> loss, const BuiltData& built,
                      std::vector<Measure>& measures) {
  const auto score = [loss, built](const Reading& at, bool on_test_rows, std::span<const double> x,
                                   std::span<const std::uint32_t> /*all*/) {
    if (!on_test_rows && at.problem != nullptr) return at.problem->score(false, x, {});
    return test_score(loss, on_test_rows ? *built.test : *built.data, x);
  };
  add_row_measures({score, built.test ? built.test->rows() : 0, loss != Loss::kSquared}, measures);
}

}  // namespace gossipsim
