#include "sim/cli/progress_bar.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

namespace gossipsim {
namespace {

constexpr int kWidth = 30;
constexpr const char* kClearLine = "\r\x1b[K";

}  // namespace

ProgressBar::ProgressBar(bool wanted, std::string title)
    : enabled_(wanted && isatty(STDERR_FILENO) != 0), title_(std::move(title)) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs(kClearLine, stderr);
}

void ProgressBar::add(double share) {
  if (!enabled_) return;
  const std::lock_guard lock(mutex_);
  done_ = std::clamp(done_ + share, 0.0, 1.0);
  const Clock::time_point now = Clock::now();
  if (now < next_drawing_) return;
  next_drawing_ = now + std::chrono::milliseconds(200);
  drawn_ = true;
  const double seconds = std::chrono::duration<double>(now - started_).count();
  const std::string forecast =
      done_ > 0.01 ? fmt::format(", about {:.0f} s left", seconds * (1 - done_) / done_) : "";
  fmt::print(stderr, "{}{}[{:<{}}] {:3.0f}%  {:.0f} s{}", kClearLine, title_,
             std::string(static_cast<std::size_t>(done_ * kWidth), '#'), kWidth, 100 * done_,
             seconds, forecast);
}

}  // namespace gossipsim
