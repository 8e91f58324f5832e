#include "core/support/checkpoint.hpp"

#include <utility>

namespace gossipsim {
namespace {

thread_local const std::function<void()>* current_look = nullptr;

}  // namespace

CheckpointScope::CheckpointScope(std::function<void()> look)
    : look_(std::move(look)), outer_(std::exchange(current_look, &look_)) {}

CheckpointScope::~CheckpointScope() { current_look = outer_; }

void checkpoint() {
  if (current_look != nullptr) (*current_look)();
}

}  // namespace gossipsim
