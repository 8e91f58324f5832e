// The tree builder, the resolver and the writer, on a shape that has every kind of key but a path.

#include <cstdlib>

#include "fuzz/harness.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/resolve.hpp"
#include "sim/settings/yaml_reader.hpp"
#include "sim/settings/yaml_writer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  static const Shape step = shape::choice(
      {{"walk",
        "",
        {optional("label", shape::text(), ""), defaulted("pace", shape::positive(), "1", "")}},
       {"rest"}});
  static const Shape whole = shape::record({
      optional("set", shape::list(shape::text()), ""),
      optional("count", shape::count(1), ""),
      optional("on", shape::boolean(), ""),
      optional("steps", shape::list(step), ""),
      optional(
          "rate",
          shape::either({shape::number(), shape::word({"auto"}), shape::table(shape::probability()),
                         shape::row({shape::text(), shape::number()}, 1)}),
          ""),
  });
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& /*remarks*/) {
    Node written = parse_yaml(file);
    const Node options = written.has("set") ? written["set"] : Node();
    for (const Node& option : options.items) apply_set_option(written, option.text);
    if (to_yaml(resolve(written, whole, ".")).empty()) std::abort();
  });
}
