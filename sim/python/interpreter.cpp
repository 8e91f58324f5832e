#include "sim/python/interpreter.hpp"

#include <cerrno>
#include <new>
#include <optional>
#include <stdexcept>

#include <unistd.h>

#include "core/support/error.hpp"
#include "sim/python/arrays.hpp"

namespace gossipsim::python {
namespace {

// The first byte of a packed exception.
constexpr char kPickled = 'P';
constexpr char kBadInput = 'I';
constexpr char kBadValue = 'V';
constexpr char kNoMemory = 'M';
constexpr char kOther = 'E';

nb::object helper(const char* name) {
  return nb::module_::import_("gossipsim.simulation.children").attr(name);
}

std::optional<std::string> traceback_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const nb::python_error& raised) {
    const nb::gil_scoped_acquire lock;
    if (!raised.matches(PyExc_Exception) || raised.matches(PyExc_MemoryError)) return std::nullopt;
    const auto text = nb::cast<nb::bytes>(helper("traceback_text")(raised.value()));
    return std::string(text.c_str(), text.size());
  } catch (const std::exception&) {
    return stress::OwnCode::message_of(error);
  }
}

}  // namespace

stress::OwnCode own_python_code() {
  constexpr double kSlowness = 24;
  return {kSlowness, traceback_of};
}

pid_t ThisPython::fork() const {
  const nb::gil_scoped_acquire lock;
  flush();
  PyOS_BeforeFork();
  const pid_t id = ::fork();
  const int cause = errno;
  id == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
  errno = cause;
  return id;
}

void ThisPython::keep_to_one_thread() const {
  const nb::gil_scoped_acquire lock;
  helper("keep_to_one_thread")();
}

void ThisPython::flush() const {
  const nb::gil_scoped_acquire lock;
  empty_queues_();
  helper("flush_streams")();
}

void ThisPython::idle(const std::function<void()>& wait) const {
  const nb::gil_scoped_acquire so_that_there_is_one_to_release;
  const nb::gil_scoped_release unlocked;
  wait();
}

std::string ThisPython::pack(const std::exception_ptr& error) const {
  try {
    std::rethrow_exception(error);
  } catch (const nb::python_error& raised) {
    const nb::gil_scoped_acquire lock;
    const auto pickled = nb::cast<nb::bytes>(helper("pack")(raised.value()));
    return kPickled + std::string(pickled.c_str(), pickled.size());
  } catch (const InputError& bad) {
    return kBadInput + std::string(bad.what());
  } catch (const std::invalid_argument& bad) {
    return kBadValue + std::string(bad.what());
  } catch (const std::bad_alloc&) {
    return {kNoMemory};
  } catch (const std::exception& other) {
    return kOther + std::string(other.what());
  }
}

void ThisPython::raise(std::string_view packed) const {
  const std::string content(packed.substr(1));
  if (packed[0] == kBadInput) throw InputError(content);
  if (packed[0] == kBadValue) throw std::invalid_argument(content);
  if (packed[0] == kNoMemory) throw std::bad_alloc();
  if (packed[0] == kOther) throw std::runtime_error(content);
  const nb::gil_scoped_acquire lock;
  helper("raise_packed")(nb::bytes(content.data(), content.size()));
}

}  // namespace gossipsim::python
