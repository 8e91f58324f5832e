#include "core/data/table.hpp"

#include "core/data/transforms.hpp"
#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& remarks) {
    // The length picks the options, so that every input is still a plain file.
    const std::size_t length = file.content.size();
    DataOptions options;
    options.drop_missing = length % 2 == 1;
    options.two_classes = length % 3 == 1;
    if (length % 5 < 2) options.header = length % 5 == 1;
    if (length % 7 < 2) options.decimal = length % 7 == 1 ? ',' : '.';
    if (length % 11 == 0) options.label = ColumnChoice{0, "y"};
    if (length % 13 == 0) options.ignore = {{1, ""}};
    if (length % 17 == 0) options.positive = "1";
    Dataset table = read_table(file, remarks, options);
    standardize(table, remarks);
    add_intercept(table, remarks);
  });
}
