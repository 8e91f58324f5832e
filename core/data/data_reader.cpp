#include "core/data/data_reader.hpp"

#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/arrays/array_file.hpp"
#include "core/data/array_data.hpp"
#include "core/data/libsvm.hpp"
#include "core/data/table.hpp"
#include "core/data/test_rows.hpp"
#include "core/support/error.hpp"
#include "core/text/market_banner.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// The line ends stay, so that messages give the file's own line numbers.
void blank_first_lines(TextFile& file, std::size_t count) {
  std::size_t end = 0;
  for (std::size_t line = 0; line < count; ++line, ++end) {
    end = file.content.find('\n', end);
    if (end == std::string::npos)
      throw InputError(fmt::format("{}: `skip: {}` leaves no line to read", file.name, count));
  }
  file.content.replace(0, end, count, '\n');
}

// Matrix Market's "row column value" would pass for a table of two features and a label.
void refuse_other_formats(const TextFile& file) {
  if (const auto banner = market_banner(file))
    file.fail(banner->line, "Matrix Market files have no labels; save the data as LIBSVM or CSV");
  LineCursor lines(file.content);
  const auto opening = [&] { return to_lower(lines.text().substr(0, 100)); };
  if (!lines.next_past("%") || !opening().starts_with("@relation")) return;
  while (!opening().starts_with("@data") && lines.next()) {
  }
  file.fail(lines.number(),
            fmt::format("this is ARFF; set `skip: {}` to read the rows below as a table",
                        lines.number()));
}

using GivenKeys = std::initializer_list<std::pair<const char*, bool>>;

void refuse_table_keys(const std::string& file, const char* format, GivenKeys keys) {
  for (const auto& [key, given] : keys) {
    if (!given) continue;
    throw InputError(fmt::format(
        "{}: `{}` is for tables, but this file is read as {}; remove the key", file, key, format));
  }
}

Dataset fitted(Dataset data, const std::string& file, const DataOptions& options,
               Remarks& remarks) {
  if (options.training != nullptr) match_features(data, *options.training, file, remarks);
  return data;
}

}  // namespace

Dataset read_data(TextFile file, const DataOptions& options, Remarks& remarks) {
  blank_first_lines(file, options.skip.value_or(0));
  refuse_other_formats(file);
  const bool is_libsvm = options.format == DataOptions::Format::kLibsvm ||
                         (options.format == DataOptions::Format::kAuto && looks_like_libsvm(file));
  if (is_libsvm && options.owner)
    throw InputError(file.name + ": LIBSVM files have no columns, so give the owners as a `path`");
  if (is_libsvm) {
    refuse_table_keys(file.name, "LIBSVM",
                      {{"label", options.label.has_value()},
                       {"labels", options.labels.has_value()},
                       {"columns", !options.columns.empty()},
                       {"ignore", !options.ignore.empty()},
                       {"header", options.header == true},
                       {"decimal", options.decimal == ','}});
  }
  Dataset data =
      is_libsvm ? read_libsvm(file, remarks, options) : read_table(file, remarks, options);
  return fitted(std::move(data), file.name, options, remarks);
}

Dataset read_data(UnpackedFile file, const DataOptions& options, Remarks& remarks) {
  if (!holds_arrays(file) && !options.array)
    return read_data(text_of(std::move(file), remarks), options, remarks);
  Dataset data = read_array_data(file, options, remarks);
  refuse_table_keys(file.name, "an array",
                    {{"format", options.format != DataOptions::Format::kAuto},
                     {"columns", !options.columns.empty()},
                     {"skip", options.skip.has_value()},
                     {"header", options.header == true},
                     {"decimal", options.decimal && !options.labels}});
  return fitted(std::move(data), file.name, options, remarks);
}

}  // namespace gossipsim
