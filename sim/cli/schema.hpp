#pragma once

#include "sim/settings/shape.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

/// A JSON Schema (draft 7) for editors. It covers the form of a scenario, not its meaning.
Json json_schema(const Shape& shape);

}  // namespace gossipsim
