#pragma once
// What we use of C++20 and Emscripten 3.1.6 lacks. The browser's build reads this before each file.

#include <algorithm>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <utility>

#ifndef __cpp_lib_bit_cast
namespace std {

template <class To, class From>
constexpr To bit_cast(const From& from) {
  return __builtin_bit_cast(To, from);
}

}  // namespace std
#endif

#ifndef __cpp_lib_ranges
namespace gossipsim::stand_ins {

template <class Function, class Projection>
auto projected(Function& function, Projection& projection) {
  return [&](auto&&... items) -> decltype(auto) {
    return std::invoke(function, std::invoke(projection, items)...);
  };
}

}  // namespace gossipsim::stand_ins

namespace std::ranges {

#define GOSSIPSIM_WITH_FUNCTION(name)                                        \
  template <class Items, class Function, class Projection = std::identity>   \
  auto name(Items&& items, Function function, Projection projection = {}) {  \
    return std::name(std::begin(items), std::end(items),                     \
                     gossipsim::stand_ins::projected(function, projection)); \
  }
GOSSIPSIM_WITH_FUNCTION(all_of)
GOSSIPSIM_WITH_FUNCTION(any_of)
GOSSIPSIM_WITH_FUNCTION(count_if)
GOSSIPSIM_WITH_FUNCTION(find_if)
GOSSIPSIM_WITH_FUNCTION(for_each)
GOSSIPSIM_WITH_FUNCTION(none_of)
#undef GOSSIPSIM_WITH_FUNCTION

#define GOSSIPSIM_WITH_RELATION(name, Usual)                                       \
  template <class Items, class Relation = Usual, class Projection = std::identity> \
  auto name(Items&& items, Relation relation = {}, Projection projection = {}) {   \
    return std::name(std::begin(items), std::end(items),                           \
                     gossipsim::stand_ins::projected(relation, projection));       \
  }
GOSSIPSIM_WITH_RELATION(adjacent_find, std::equal_to<>)
GOSSIPSIM_WITH_RELATION(is_sorted, std::less<>)
GOSSIPSIM_WITH_RELATION(max_element, std::less<>)
GOSSIPSIM_WITH_RELATION(min_element, std::less<>)
GOSSIPSIM_WITH_RELATION(sort, std::less<>)
GOSSIPSIM_WITH_RELATION(stable_sort, std::less<>)
#undef GOSSIPSIM_WITH_RELATION

template <class Items, class Less = std::less<>, class Projection = std::identity>
auto min(Items&& items, Less less = {}, Projection projection = {}) {
  return *ranges::min_element(items, less, projection);
}

template <class Items, class Less = std::less<>, class Projection = std::identity>
auto max(Items&& items, Less less = {}, Projection projection = {}) {
  return *ranges::max_element(items, less, projection);
}

template <class Items>
auto minmax(Items&& items) {
  return std::pair{ranges::min(items), ranges::max(items)};
}

template <class Items, class Value, class Projection = std::identity>
auto find(Items&& items, const Value& value, Projection projection = {}) {
  return ranges::find_if(
      items, [&](const auto& item) { return item == value; }, projection);
}

template <class Items, class Value, class Projection = std::identity>
auto count(Items&& items, const Value& value, Projection projection = {}) {
  return ranges::count_if(
      items, [&](const auto& item) { return item == value; }, projection);
}

template <class Iterator, class Value, class Less = std::less<>, class Projection>
auto lower_bound(Iterator first, Iterator last, const Value& value, Less less,
                 Projection projection) {
  return std::partition_point(first, last, [&](const auto& item) {
    return std::invoke(less, std::invoke(projection, item), value);
  });
}

template <class Items, class Value, class Less = std::less<>, class Projection = std::identity>
auto lower_bound(Items&& items, const Value& value, Less less = {}, Projection projection = {}) {
  return ranges::lower_bound(std::begin(items), std::end(items), value, less, projection);
}

template <class Items, class Value, class Less = std::less<>, class Projection = std::identity>
auto upper_bound(Items&& items, const Value& value, Less less = {}, Projection projection = {}) {
  return std::partition_point(std::begin(items), std::end(items), [&](const auto& item) {
    return !std::invoke(less, value, std::invoke(projection, item));
  });
}

template <class Items, class Others, class Equal = std::equal_to<>>
bool equal(Items&& items, Others&& others, Equal is_equal = {}) {
  return std::equal(std::begin(items), std::end(items), std::begin(others), std::end(others),
                    is_equal);
}

template <class Items, class Others>
bool is_permutation(Items&& items, Others&& others) {
  return std::is_permutation(std::begin(items), std::end(items), std::begin(others),
                             std::end(others));
}

template <class Items, class Out>
void copy(Items&& items, Out out) {
  std::copy(std::begin(items), std::end(items), out);
}

template <class Items, class Out, class Function>
void transform(Items&& items, Out out, Function function) {
  for (auto&& item : items) *out++ = std::invoke(function, item);
}

template <class Items, class Value>
void fill(Items&& items, const Value& value) {
  std::fill(std::begin(items), std::end(items), value);
}

template <class Items, class Value>
void replace(Items&& items, const Value& old_value, const Value& new_value) {
  std::replace(std::begin(items), std::end(items), old_value, new_value);
}

template <class Items, class Test, class Value>
void replace_if(Items&& items, Test test, const Value& value) {
  std::replace_if(std::begin(items), std::end(items), test, value);
}

template <class Items, class Out, class Value>
void replace_copy(Items&& items, Out out, const Value& old_value, const Value& new_value) {
  std::replace_copy(std::begin(items), std::end(items), out, old_value, new_value);
}

}  // namespace std::ranges
#endif
