#pragma once

#include <string>

#include <gossipsim/error.hpp>

namespace gossipsim {

using api::InputError;

/// Calls `action`, and puts a file's name before its input errors.
template <class Action>
auto naming_file(const std::string& name, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace gossipsim
