#include "sim/scenario/input_files.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/arrays/array_file.hpp"
#include "core/data/data_reader.hpp"
#include "core/graph/readers/contacts.hpp"
#include "core/graph/readers/graph_file.hpp"
#include "core/graph/readers/positions.hpp"
#include "core/text/file_bytes.hpp"
#include "core/text/pinned_files.hpp"
#include "core/text/unpacking.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/scenario/data_file.hpp"
#include "sim/scenario/parsed_inputs.hpp"

namespace gossipsim {
namespace {

// As its study first saw it.
UnpackedFile open_input(const Node& path) {
  return unpack(path.text, path.files ? path.files->bytes(path.text) : read_bytes(path.text));
}

template <class Parsed>
Parsed noted(std::map<std::string, Parsed> ParsedInputs::*kind, const std::string& key,
             Parsed parsed) {
  if (ParsedInputs* inputs = ParsedInputs::current()) (inputs->*kind)[key] = parsed;
  return parsed;
}

GraphDraft positions_in(UnpackedFile file, const Node& topology, Remarks& remarks) {
  if (!holds_arrays(file) && !topology.has("array"))
    return read_positions(text_of(std::move(file), remarks), remarks, given_columns(topology));
  const NumberArray array = read_array(file, {text_under(topology, "array")});
  return read_positions({file.name, array.as_text()}, remarks, given_columns(topology));
}

DataOptions data_options(const Node& node, Labels labels) {
  DataOptions options;
  const std::vector<std::string> formats = data_formats();
  options.format = static_cast<DataOptions::Format>(
      std::ranges::find(formats, node["format"].text) - formats.begin());
  if (node.has("skip")) options.skip = node["skip"].count();
  if (node["header"].text != "auto") options.header = node["header"].boolean();
  if (node["decimal"].text != "auto") options.decimal = node["decimal"].text == "comma" ? ',' : '.';
  options.label = column_under(node, "label");
  if (const Node* ignore = node.find("ignore")) {
    if (ignore->is_scalar()) options.ignore.push_back(column_choice(*ignore));
    for (const Node& column : ignore->items) options.ignore.push_back(column_choice(column));
  }
  options.positive = text_under(node, "positive");
  if (node.has("features")) options.features = node["features"].count();
  options.drop_missing = node["missing"].text == "drop";
  options.two_classes = labels == Labels::kTwoClasses;
  options.many_classes = labels == Labels::kClasses;
  options.any_labels = labels == Labels::kAny;
  options.array = text_under(node, "array");
  options.columns = given_columns(node);
  return options;
}

// A table and an array have different keys, and only one of them may be the training rows'.
void fit_to_test_file(DataOptions& options, const TestFile& test, bool is_array) {
  const Node& own = test.own_keys;
  options.training = &test.training;
  options.has_own_label = own.has("label");
  if (!is_array && !own.has("array")) options.array.reset();
  if (!is_array) return;
  if (!own.has("format")) options.format = DataOptions::Format::kAuto;
  if (!own.has("skip")) options.skip.reset();
  if (!own.has("header")) options.header.reset();
  if (!own.has("decimal") && !options.labels) options.decimal.reset();
  const std::vector<std::string>& names = test.training.reading.column_names;
  if (names.empty()) return;
  // Beside its `labels` the array holds only features. Otherwise it is the whole table.
  const auto place = [&](const ColumnChoice& column) {
    return ColumnChoice{ColumnNames{names, names.size()}.find(column, "label", {}) + 1};
  };
  if (options.labels)
    std::erase_if(options.ignore, [](const ColumnChoice& column) { return column.number == 0; });
  std::ranges::transform(options.ignore, options.ignore.begin(), place);
  if (options.label && !options.has_own_label) options.label = place(*options.label);
}

LabelFile read_labels(const Node& node, bool has_decimal_commas, Remarks& remarks) {
  UnpackedFile file = open_input(node["labels"]);
  if (holds_arrays(file))
    return LabelFile::from_array(file.name,
                                 read_array(file, {text_under(node, "label"), "label", true}));
  if (node.has("label"))
    node["label"].fail("with `labels`, every column is a feature; remove this");
  return LabelFile::from_text(text_of(std::move(file), remarks), has_decimal_commas);
}

}  // namespace

GraphDraft read_topology_file(const Node& topology, const std::optional<ColumnChoice>& attribute,
                              Remarks& remarks) {
  const Node& path = topology["path"];
  const GraphTableOptions options{
      boolean_under(topology, "header"), column_under(topology, "source"),
      column_under(topology, "target"),  column_under(topology, "weight"),
      text_under(topology, "array"),     attribute,
      topology["directed"].boolean(),    given_columns(topology)};
  return noted(&ParsedInputs::graphs, input_key(path, attribute),
               read_any_graph(open_input(path), remarks, topology["format"].text, options));
}

GraphDraft read_positions_file(const Node& topology, Remarks& remarks) {
  const Node& path = topology["positions"];
  return noted(&ParsedInputs::graphs, input_key(path),
               positions_in(open_input(path), topology, remarks));
}

GraphDraft read_contacts_file(const Node& topology, Remarks& remarks) {
  const Node& path = topology["path"];
  ContactOptions options{.format = topology["format"].text,
                         .repeats = topology["repeat"].boolean(),
                         .columns = given_columns(topology)};
  if (topology.has("duration")) options.duration = topology["duration"].number();
  return noted(&ParsedInputs::graphs, input_key(path),
               read_contacts(text_of(open_input(path), remarks), remarks, options));
}

SquareMatrix read_delay_file(const Node& delay, Remarks& remarks) {
  const Node& path = delay["path"];
  return noted(&ParsedInputs::matrices, input_key(path),
               read_square_matrix(open_input(path), boolean_under(delay, "header"),
                                  text_under(delay, "array"), remarks));
}

std::vector<std::string> read_owners_file(const Node& path, std::size_t rows, Remarks& remarks) {
  UnpackedFile file = open_input(path);
  LabelFile owners =
      holds_arrays(file)
          ? LabelFile::from_array(file.name, read_array(file, {{}, "", true}), "owner")
          : LabelFile::from_text(text_of(std::move(file), remarks), false, "owner");
  owners.fit(rows, "the problem");
  std::vector<std::string> ids(rows);
  std::ranges::transform(owners.labels, ids.begin(), &LabelFile::Label::text);
  return noted(&ParsedInputs::owners, input_key(path), std::move(ids));
}

Dataset read_data_file(const Node& data, Labels labels, const std::optional<ColumnChoice>& owner,
                       const TestFile* test, Remarks& remarks) {
  DataOptions options = data_options(data, labels);
  if (test == nullptr) options.owner = owner;
  if (test != nullptr && owner) options.ignore.push_back(*owner);
  const Node& path = data["path"];
  UnpackedFile file = open_input(path);
  if (data.has("labels")) {
    options.labels = read_labels(data, options.decimal == ',', remarks);
    options.label.reset();
  }
  if (test != nullptr) fit_to_test_file(options, *test, holds_arrays(file));
  return noted(&ParsedInputs::datasets, input_key(path),
               read_data(std::move(file), options, remarks));
}

}  // namespace gossipsim
