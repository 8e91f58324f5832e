#include "sim/python/keys.hpp"

#include <cstddef>
#include <optional>
#include <string>

#include <nanobind/stl/string.h>

#include "core/text/file_bytes.hpp"
#include "core/text/pinned_files.hpp"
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
  if (kind == "array") return shape::path();
  if (kind == "any") return shape::either({shape::number(), shape::path()});
  return kind == "count" ? shape::count(least, most) : shape::number({least, most});
}

nb::object array_at(nb::handle key, const Node& path) {
  return path.blamed_for([&] {
    const std::string bytes = path.files ? path.files->bytes(path.text) : read_bytes(path.text);
    try {
      return key.attr("array_in")(nb::bytes(bytes.data(), bytes.size()));
    } catch (const nb::python_error& error) {
      if (!error.matches(PyExc_ValueError)) throw;
      throw InputError(path.text + ": " + nb::str(error.value()).c_str());
    }
  });
}

nb::object argument_of(nb::handle key, const Node& value) {
  const std::string kind = text_of_key(key, "kind");
  if (value.is_path) return array_at(key, value);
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
      Key plain = defaulted(text_of_key(key, "name"), shape_of(key), text_of_key(key, "default"),
                            text_of_key(key, "help"));
      plain.is_required = nb::cast<bool>(key.attr("is_required"));
      declared.insert(declared.begin() + place, plain);
    }
    ++place;
  }
}

std::string plain_keys_text(nb::handle keys, const KeyFinder& find) {
  std::string text;
  for (const nb::handle key : keys) {
    const Node* value = is_automatic(key) ? nullptr : find(text_of_key(key, "name"));
    text += (value != nullptr ? value->text : "") + '\0';
  }
  return text;
}

nb::dict read_plain_keys(nb::handle keys, const KeyFinder& find) {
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
