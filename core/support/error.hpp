#pragma once

#include <gossipsim/error.hpp>

namespace gossipsim {

using api::InputError;

}  // namespace gossipsim
