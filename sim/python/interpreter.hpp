#pragma once

#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "sim/processes/forks.hpp"
#include "sim/stress/judge.hpp"

namespace gossipsim::python {

/// Its members may be called with the interpreter's lock or without.
class ThisPython final : public Interpreter {
 public:
  /// `empty_queues` is called where output would otherwise be repeated by a child, or lost with it.
  explicit ThisPython(std::function<void()> empty_queues = [] {})
      : empty_queues_(std::move(empty_queues)) {}

  pid_t fork() const override;
  void keep_to_one_thread() const override;
  void flush() const override;
  void idle(const std::function<void()>& wait) const override;
  std::string pack(const std::exception_ptr& error) const override;
  void raise(std::string_view packed) const override;

 private:
  std::function<void()> empty_queues_;
};

/// For stress, to which an exception is a finding with its traceback.
stress::OwnCode own_python_code();

}  // namespace gossipsim::python
