#include "sim/cli/interruption.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace gossipsim {
namespace {

std::atomic<bool> deferred{false};
std::atomic<bool> pending{false};

void on_signal(int /*signal*/) {
  if (!deferred || pending.exchange(true)) std::_Exit(kInterruptedStatus);
}

}  // namespace

void watch_for_interruption() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  // A file size limit then shows as a failed write, which is reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

DeferredInterruption::DeferredInterruption() { deferred = true; }

DeferredInterruption::~DeferredInterruption() { deferred = false; }

void DeferredInterruption::poll() {
  if (pending)
    throw Interrupted("interrupted; finished runs are saved, and --resume does the rest");
}

}  // namespace gossipsim
