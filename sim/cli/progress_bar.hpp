#pragma once

#include <chrono>
#include <mutex>

namespace gossipsim {

/// A line on standard error, if that is a terminal, once the work has taken a second.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// May be called from any thread.
  void add(double share);

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  bool drawn_ = false;
  double done_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point next_drawing_ = started_ + std::chrono::seconds(1);
  std::mutex mutex_;
};

}  // namespace gossipsim
