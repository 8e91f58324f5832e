#include "sim/python/keys.hpp"

#include <cstddef>
#include <optional>
#include <string>

#include <nanobind/stl/string.h>

#include "core/text/tokens.hpp"

namespace gossipsim::python {
namespace {

std::string text_of_key(nb::handle key, const char* field) {
  return nb::cast<std::string>(key.attr(field));
}

Shape shape_of(nb::handle key) {
  const std::string kind = text_of_key(key, "kind");
  const auto least = nb::cast<double>(key.attr("least"));
  const auto most = nb::cast<double>(key.attr("most"));
  if (kind == "boolean") return shape::boolean();
  if (kind == "text") return shape::text();
  return kind == "count" ? shape::count(least, most) : shape::number({least, most});
}

nb::object argument_of(nb::handle key, const Node& value) {
  const std::string kind = text_of_key(key, "kind");
  if (kind == "boolean") return nb::bool_(value.boolean());
  if (kind == "text") return nb::cast(value.text);
  const auto whole = kind == "number" ? std::nullopt : parse_integer(value.text);
  return whole ? nb::cast(*whole) : nb::cast(value.number());
}

}  // namespace

bool is_automatic(nb::handle key) { return !key.attr("automatic").is_none(); }

void declare_plain_keys(nb::handle keys, std::vector<Key>& declared) {
  auto place = static_cast<std::ptrdiff_t>(declared.size());
  for (const nb::handle key : keys) place -= is_automatic(key) ? 1 : 0;
  for (const nb::handle key : keys) {
    if (!is_automatic(key)) {
      declared.insert(declared.begin() + place,
                      {text_of_key(key, "name"), shape_of(key), text_of_key(key, "default"),
                       text_of_key(key, "help"), nb::cast<bool>(key.attr("is_required"))});
    }
    ++place;
  }
}

nb::dict read_plain_keys(nb::handle keys,
                         const std::function<const Node*(std::string_view)>& find) {
  nb::dict arguments;
  for (const nb::handle key : keys) {
    if (is_automatic(key)) continue;
    const Node* value = find(text_of_key(key, "name"));
    arguments[key.attr("name")] =
        value != nullptr ? argument_of(key, *value) : nb::object(key.attr("absent"));
  }
  return arguments;
}

}  // namespace gossipsim::python
