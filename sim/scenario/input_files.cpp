#include "sim/scenario/input_files.hpp"

#include <algorithm>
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
    return read_positions(text_of(std::move(file), remarks), remarks);
  const NumberArray array = read_array(file, {text_under(topology, "array")});
  return read_positions({file.name, array.as_text()}, remarks);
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
  options.array = text_under(node, "array");
  return options;
}

LabelFile read_labels(const Node& node, bool has_decimal_commas, Remarks& remarks) {
  UnpackedFile file = open_input(node["labels"]);
  if (holds_arrays(file))
    return LabelFile::from_array(file.name, read_array(file, {text_under(node, "label"), "label"}));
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
      topology["directed"].boolean()};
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
                         .repeats = topology["repeat"].boolean()};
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

Dataset read_data_file(const Node& data, Labels labels, const Dataset* training, Remarks& remarks) {
  DataOptions options = data_options(data, labels);
  options.training = training;
  if (data.has("labels")) {
    options.labels = read_labels(data, options.decimal == ',', remarks);
    options.label.reset();
  }
  const Node& path = data["path"];
  return noted(&ParsedInputs::datasets, input_key(path),
               read_data(open_input(path), options, remarks));
}

}  // namespace gossipsim
