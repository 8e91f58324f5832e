#include "sim/study/in_memory.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

namespace gossipsim {
namespace {

struct Cancelled {};

class KeptRuns final : public RunSource, public RunStore {
 public:
  explicit KeptRuns(RunOrder order) : order_(std::move(order)) {}

  std::optional<RunId> next() override {
    const std::lock_guard lock(mutex_);
    if (position_ == order_.runs()) return std::nullopt;
    return order_.scheduled(position_++);
  }

  void finish(RunResult run) override {
    const std::lock_guard lock(mutex_);
    const std::uint64_t index = order_.index(run.id);
    runs_.emplace(index, std::move(run));
  }

  bool has(std::uint64_t index) const override { return runs_.contains(index); }
  RunResult read(std::uint64_t index) override { return runs_.at(index); }

  std::vector<RunResult> release() {
    std::vector<RunResult> all;
    all.reserve(runs_.size());
    for (auto& [index, run] : runs_) all.push_back(std::move(run));
    return all;
  }

 private:
  RunOrder order_;
  std::mutex mutex_;
  std::uint64_t position_ = 0;
  std::map<std::uint64_t, RunResult> runs_;
};

}  // namespace

FinishedStudy run_in_memory(Study& study, Workers workers,
                            const std::function<bool(double)>& goes_on) {
  const auto total = static_cast<double>(study.plan().order().runs());
  std::mutex mutex;
  double done = 0;
  bool is_cancelled = false;
  if (goes_on) {
    workers.on_progress = [&](double runs) {
      const std::lock_guard lock(mutex);
      done += runs;
      is_cancelled = is_cancelled || !goes_on(std::min(done / total, 1.0));
      if (is_cancelled) throw Cancelled();
    };
  }
  KeptRuns kept(study.plan().order());
  try {
    study.work_off(kept, workers);
  } catch (const Cancelled&) {
    // The runs that did finish are the result.
  }
  Summary summary = summarize(study.plan(), kept);
  return {std::move(summary), kept.release()};
}

}  // namespace gossipsim
