#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "core/support/checkpoint.hpp"
#include "core/text/log.hpp"
#include "sim/python/arrays.hpp"
#include "sim/python/interpreter.hpp"

namespace gossipsim::python {

/// Keeps Python in touch with one call into the engine. Only the calling thread enters the
/// interpreter: now and then it takes the lock, looks for Ctrl-C, and passes on what is new.
class Watch {
 public:
  /// `listener` is a `Listener` of analysis/gossipsim/simulation/listener.py. Work that runs no
  /// Python code goes on without the lock for as long as this lives.
  Watch(nb::handle listener, bool runs_python);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

  /// Processes for Python code, and otherwise threads; on all cores for 0.
  Workers workers(std::size_t jobs);

  void tell(const Remarks& remarks);
  /// From any worker. It throws once the call is being given up.
  void set_share(double share);

 private:
  using Clock = std::chrono::steady_clock;

  void look();
  void pass_details();
  void spread(std::size_t count, const std::function<void()>& work);

  nb::handle listener_;
  bool runs_python_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_look_ = Clock::now();
  std::atomic<double> share_ = 0;
  std::atomic<bool> is_given_up_ = false;
  std::mutex mutex_;
  std::vector<std::string> details_;
  std::optional<DetailListener> detail_listener_;
  ThisPython python_{[this] { pass_details(); }};
  CheckpointScope scope_{[this] { look(); }};
  std::optional<nb::gil_scoped_release> unlocked_;
};

}  // namespace gossipsim::python
