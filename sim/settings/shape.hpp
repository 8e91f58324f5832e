#pragma once
// What a scenario may say, declared once. Checking, defaults and help all come from here.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

struct Range {
  double low = -kInfinity;
  double high = kInfinity;
  bool open_below = false;

  bool holds(double value) const {
    return (open_below ? value > low : value >= low) && value <= high;
  }
};

struct Key;
struct Variant;

struct Shape {
  enum class Kind {
    kNumber,
    kCount,
    kBoolean,
    kText,
    kPath,
    kWord,
    kList,
    kTable,
    kRecord,
    kChoice,
    kEither,
    kAnything
  };

  Kind kind;
  Range range;                     ///< Of a number or count, or of a list's length.
  std::vector<std::string> words;  ///< Of a word; a choice's default type, if it has one.
  std::vector<Shape> parts;  ///< The items of a list, row or table; the alternatives of `either`.
  std::vector<Key> keys;     ///< Of a record.
  std::vector<Variant> variants;  ///< Of a choice.

  explicit Shape(Kind its_kind = Kind::kText, Range its_range = {});
  // Not inline: their copies in every caller would slow the build.
  Shape(const Shape& other);
  Shape(Shape&& other) noexcept;
  Shape& operator=(const Shape& other);
  Shape& operator=(Shape&& other) noexcept;
  ~Shape();
};

struct Key {
  std::string name;
  Shape shape;
  std::string fallback;  ///< The default as YAML; empty if there is none.
  std::string help;
  bool is_required = false;

  Key(std::string_view its_name, Shape its_shape, std::string_view its_help);
  Key(const Key& other);
  Key(Key&& other) noexcept;
  Key& operator=(const Key& other);
  Key& operator=(Key&& other) noexcept;
  ~Key();
};

/// One `type` of a choice.
struct Variant {
  std::string name;
  std::string help;
  std::vector<Key> keys;
};

bool declares(const Variant& variant, std::string_view key);

Key required(std::string_view name, Shape shape, std::string_view help);
Key optional(std::string_view name, Shape shape, std::string_view help);
Key defaulted(std::string_view name, Shape shape, std::string_view fallback, std::string_view help);

/// Such as "a number above 0 or auto".
std::string describe(const Shape& shape);

namespace shape {

Shape number(Range range = {});
Shape positive();
Shape non_negative();
Shape probability();
Shape count(double low, double high = kInfinity);
Shape boolean();
/// Checked later, where it is used.
Shape anything();
Shape text();
/// A file that exists, relative to the scenario.
Shape path();
Shape word(std::vector<std::string> words);
Shape list(Shape item, Range length = {0});
/// A short list with a shape for each place; only the first `shortest` must be there.
Shape row(std::vector<Shape> places, std::size_t shortest);
/// A map whose keys the user chooses.
Shape table(Shape item);
Shape record(std::vector<Key> keys);
/// `{type: NAME, ...}` or a bare `NAME`.
Shape choice(std::vector<Variant> variants, const std::string& default_type = "");
/// The first alternative whose outward form fits.
Shape either(std::vector<Shape> alternatives);

}  // namespace shape
}  // namespace gossipsim
