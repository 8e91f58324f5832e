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
  std::string joined;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) joined += i + 1 == items.size() ? last_separator : ", ";
    joined += name(items[i]);
  }
  return joined;
}

}  // namespace

bool declares(const Variant& variant, std::string_view key) {
  return std::ranges::count(variant.keys, key, &Key::name) > 0;
}

Key required(std::string name, Shape shape, std::string help) {
  return {std::move(name), std::move(shape), "", std::move(help), true};
}

Key optional(std::string name, Shape shape, std::string help) {
  return {std::move(name), std::move(shape), "", std::move(help)};
}

Key defaulted(std::string name, Shape shape, std::string fallback, std::string help) {
  return {std::move(name), std::move(shape), std::move(fallback), std::move(help)};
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

Shape number(Range range) { return {.kind = Kind::kNumber, .range = range}; }
Shape positive() { return number({0, kInfinity, true}); }
Shape non_negative() { return number({0}); }
Shape probability() { return number({0, 1}); }
Shape count(double low, double high) { return {.kind = Kind::kCount, .range = {low, high}}; }
Shape boolean() { return {.kind = Kind::kBoolean}; }
Shape anything() { return {.kind = Kind::kAnything}; }
Shape text() { return {.kind = Kind::kText}; }
Shape path() { return {.kind = Kind::kPath}; }

Shape word(std::vector<std::string> words) {
  return {.kind = Kind::kWord, .words = std::move(words)};
}

Shape list(Shape item, Range length) {
  return {.kind = Kind::kList, .range = length, .parts = {std::move(item)}};
}

Shape row(std::vector<Shape> places, std::size_t shortest) {
  const Range length{static_cast<double>(shortest), static_cast<double>(places.size())};
  return {.kind = Kind::kList, .range = length, .parts = std::move(places)};
}

Shape table(Shape item) { return {.kind = Kind::kTable, .parts = {std::move(item)}}; }

Shape record(std::vector<Key> keys) { return {.kind = Kind::kRecord, .keys = std::move(keys)}; }

Shape choice(std::vector<Variant> variants, const std::string& default_type) {
  Shape result{.kind = Kind::kChoice, .variants = std::move(variants)};
  if (!default_type.empty()) result.words = {default_type};
  return result;
}

Shape either(std::vector<Shape> alternatives) {
  return {.kind = Kind::kEither, .parts = std::move(alternatives)};
}

}  // namespace shape
}  // namespace gossipsim
