#pragma once
// The keys of a Python class, each a `Key` of analysis/gossipsim/simulation/keys.py.

#include <functional>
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

/// Their values, as arguments. `find` gives null for one that is left out.
nb::dict read_plain_keys(nb::handle keys, const std::function<const Node*(std::string_view)>& find);

}  // namespace gossipsim::python
