#pragma once
// The keys of a Python class, each a `Key` of analysis/gossipsim/simulation/keys.py.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/python/arrays.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim::python {

/// The installed interface knows only numbers, so it is told only of the keys that have `auto`.
bool is_automatic(nb::handle key);

/// Adds the others to a declaration that ends with those, in the order of the signature.
void declare_plain_keys(nb::handle keys, std::vector<Key>& declared);

/// Gives null for a key that is left out.
using KeyFinder = std::function<const Node*(std::string_view)>;

/// Their values as arguments, and as one text that differs wherever those do.
nb::dict read_plain_keys(nb::handle keys, const KeyFinder& find);
std::string plain_keys_text(nb::handle keys, const KeyFinder& find);

}  // namespace gossipsim::python
