#include "sim/settings/shape.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace gossipsim {
namespace {

using Kind = Shape::Kind;

std::string describe_range(const Range& range) {
  const bool has_high = range.high < kInfinity;
  if (range.low == -kInfinity) return "";
  if (range.open_below) {
    return fmt::format(" above {}", range.low) +
           (has_high ? fmt::format(" and at most {}", range.high) : "");
  }
  return has_high ? fmt::format(" from {} to {}", range.low, range.high)
                  : fmt::format(" of at least {}", range.low);
}

std::string describe_length(const Range& length) {
  if (length.low == length.high) return fmt::format("a list of {} items", length.low);
  if (length.high < kInfinity)
    return fmt::format("a list of {} to {} items", length.low, length.high);
  return length.low > 0 ? fmt::format("a list of {} or more items", length.low) : "a list";
}

template <class Items, class Name>
std::string join(const Items& items, Name name, const char* last_separator) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 == items.size() ? last_separator : ", ";
    text += name(items[i]);
  }
  return text;
}

Shape of_parts(Kind kind, std::vector<Shape> parts, Range length = {}) {
  Shape result(kind, length);
  result.parts = std::move(parts);
  return result;
}

}  // namespace

bool declares(const Variant& variant, std::string_view key) {
  return std::ranges::count(variant.keys, key, &Key::name) > 0;
}

Shape::Shape(Kind its_kind, Range its_range) : kind(its_kind), range(its_range) {}
Shape::Shape(const Shape& other) = default;
Shape::Shape(Shape&& other) noexcept = default;
Shape& Shape::operator=(const Shape& other) = default;
Shape& Shape::operator=(Shape&& other) noexcept = default;
Shape::~Shape() = default;

Key::Key(std::string_view its_name, Shape its_shape, std::string_view its_help)
    : name(its_name), shape(std::move(its_shape)), help(its_help) {}
Key::Key(const Key& other) = default;
Key::Key(Key&& other) noexcept = default;
Key& Key::operator=(const Key& other) = default;
Key& Key::operator=(Key&& other) noexcept = default;
Key::~Key() = default;

Key required(std::string_view name, Shape shape, std::string_view help) {
  Key key(name, std::move(shape), help);
  key.is_required = true;
  return key;
}

Key optional(std::string_view name, Shape shape, std::string_view help) {
  return {name, std::move(shape), help};
}

Key defaulted(std::string_view name, Shape shape, std::string_view fallback,
              std::string_view help) {
  Key key(name, std::move(shape), help);
  key.fallback = fallback;
  return key;
}

std::string describe(const Shape& shape) {
  const auto name_of = [](const auto& item) { return item.name; };
  switch (shape.kind) {
    case Kind::kNumber:
      return (shape.range.low == -kInfinity ? "a finite number" : "a number") +
             describe_range(shape.range);
    case Kind::kCount:
      return "a whole number" + describe_range(shape.range);
    case Kind::kBoolean:
      return "true or false";
    case Kind::kAnything:
      return "any value";
    case Kind::kText:
      return "text";
    case Kind::kPath:
      return "a file's path";
    case Kind::kWord:
      return join(
          shape.words, [](const std::string& word) { return word; }, " or ");
    case Kind::kList:
      return describe_length(shape.range);
    case Kind::kTable:
      return "a map";
    case Kind::kRecord:
      return fmt::format("{{{}}}", join(shape.keys, name_of, ", "));
    case Kind::kChoice:
      return "a type (" + join(shape.variants, name_of, ", ") + ")";
    case Kind::kEither:
      return join(shape.parts, describe, " or ");
  }
  return "";
}

namespace shape {

Shape number(Range range) { return Shape(Kind::kNumber, range); }
Shape positive() { return number({0, kInfinity, true}); }
Shape non_negative() { return number({0}); }
Shape probability() { return number({0, 1}); }
Shape count(double low, double high) { return Shape(Kind::kCount, {low, high}); }
Shape boolean() { return Shape(Kind::kBoolean); }
Shape anything() { return Shape(Kind::kAnything); }
Shape text() { return Shape(Kind::kText); }
Shape path() { return Shape(Kind::kPath); }

Shape word(std::vector<std::string> words) {
  Shape result(Kind::kWord);
  result.words = std::move(words);
  return result;
}

Shape list(Shape item, Range length) { return of_parts(Kind::kList, {std::move(item)}, length); }

Shape row(std::vector<Shape> places, std::size_t shortest) {
  const Range length{static_cast<double>(shortest), static_cast<double>(places.size())};
  return of_parts(Kind::kList, std::move(places), length);
}

Shape table(Shape item) { return of_parts(Kind::kTable, {std::move(item)}); }

Shape record(std::vector<Key> keys) {
  Shape result(Kind::kRecord);
  result.keys = std::move(keys);
  return result;
}

Shape choice(std::vector<Variant> variants, const std::string& default_type) {
  Shape result(Kind::kChoice);
  result.variants = std::move(variants);
  if (!default_type.empty()) result.words = {default_type};
  return result;
}

Shape either(std::vector<Shape> alternatives) {
  return of_parts(Kind::kEither, std::move(alternatives));
}

}  // namespace shape
}  // namespace gossipsim
