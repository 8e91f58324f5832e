#include "sim/scenario/data_file.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "core/arrays/array_file.hpp"
#include "core/data/data_reader.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/settings/input_file.hpp"

namespace gossipsim {
namespace {

// In the order of DataOptions::Format.
std::vector<std::string> data_formats() { return {"auto", "libsvm", "csv", "tsv", "whitespace"}; }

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

Variant data_file_declaration() {
  const Shape column = column_shape();
  return {
      "file",
      "a LIBSVM file, a table, or an array of NumPy or MATLAB",
      {required("path", shape::path(), "the file"),
       defaulted("format", shape::word(data_formats()), "auto", "auto goes by the content"),
       optional("label", column,
                "the labels' column or array, by name or number; else the last column"),
       optional("positive", shape::text(), "the label that is +1; all others are -1"),
       optional("ignore", shape::either({shape::count(1), shape::text(), shape::list(column)}),
                "a table's columns to leave out, by name or number"),
       defaulted("missing", shape::word({"error", "drop"}), "error",
                 "what to do with a row that lacks a value"),
       defaulted("standardize", shape::boolean(), "false",
                 "give each feature mean 0 and variance 1"),
       defaulted("intercept", shape::boolean(), "false", "append a feature that is always 1"),
       optional("features", shape::count(1, kMaxFeatures),
                "the number of features; else the highest LIBSVM index decides"),
       defaulted("header", shape::either({shape::word({"auto"}), shape::boolean()}), "auto",
                 "whether a table starts with column names"),
       defaulted("decimal", shape::word({"auto", "point", "comma"}), "auto",
                 "a table's decimal mark; once given, the other may group thousands"),
       optional("skip", shape::count(0), "lines to pass over at the top; else titles are detected"),
       optional("labels", shape::path(),
                "a file with one label a row; every column is then a feature"),
       array_key()}};
}

Dataset load_data_file(const Node& node, Labels labels, const Dataset* training, Remarks& remarks) {
  DataOptions options = data_options(node, labels);
  options.training = training;
  if (node.has("labels")) {
    options.labels = read_labels(node, options.decimal == ',', remarks);
    options.label.reset();
  }
  return read_data(open_input(node["path"]), options, remarks);
}

}  // namespace gossipsim
