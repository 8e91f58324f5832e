#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace gossipsim {

/// A line on standard error, if that is a terminal, once the work has taken a second.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted, std::string title = "");
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// May be called from any thread.
  void add(double share);

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  std::string title_;
  bool drawn_ = false;
  double done_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point next_drawing_ = started_ + std::chrono::seconds(1);
  std::mutex mutex_;
};

}  // namespace gossipsim
