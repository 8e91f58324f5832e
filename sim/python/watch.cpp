#include "sim/python/watch.hpp"

#include <future>
#include <string_view>
#include <utility>

#include <nanobind/stl/string.h>

#include "core/text/tokens.hpp"
#include "sim/parallel/threads.hpp"

namespace gossipsim::python {
namespace {

constexpr auto kBetweenLooks = std::chrono::milliseconds(100);

struct GivenUp {};

}  // namespace

Watch::Watch(nb::handle listener, bool runs_python)
    : listener_(listener), runs_python_(runs_python) {
  if (nb::cast<bool>(listener.attr("wants_details"))) {
    detail_listener_.emplace([this](std::string_view line) {
      const std::lock_guard lock(mutex_);
      details_.emplace_back(line);
    });
  }
  if (!runs_python) unlocked_.emplace();
}

Workers Watch::workers(std::size_t jobs) {
  const std::size_t count = on_threads(jobs).count;
  if (runs_python_) return in_processes(count, python_);
  return {count, std::bind_front(&Watch::spread, this)};
}

void Watch::tell(const Remarks& remarks) {
  const nb::gil_scoped_acquire lock;
  pass_details();
  for (const std::string& note : remarks.notes) listener_.attr("note")(printable(note));
  for (const std::string& warning : remarks.warnings) listener_.attr("warn")(printable(warning));
}

void Watch::set_share(double share) {
  share_ = share;
  look();
}

void Watch::look() {
  if (is_given_up_) throw GivenUp();
  if (std::this_thread::get_id() != caller_ || Clock::now() < next_look_) return;
  const nb::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  pass_details();
  listener_.attr("progress")(share_.load());
  next_look_ = Clock::now() + kBetweenLooks;
}

void Watch::pass_details() {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> lines = std::exchange(details_, {});
  lock.unlock();
  for (const std::string& line : lines) listener_.attr("detail")(line);
}

// The caller does none of the work. It could not look up while it waited for the last run.
void Watch::spread(std::size_t count, const std::function<void()>& work) {
  std::vector<std::future<void>> threads;
  try {
    while (threads.size() < count) {
      threads.push_back(std::async(std::launch::async, [&] {
        const CheckpointScope scope([this] { look(); });
        work();
      }));
    }
    for (const std::future<void>& thread : threads) {
      while (thread.wait_for(kBetweenLooks / 4) == std::future_status::timeout) look();
    }
  } catch (...) {
    is_given_up_ = true;
    throw;
  }
  for (std::future<void>& thread : threads) thread.get();
}

}  // namespace gossipsim::python
