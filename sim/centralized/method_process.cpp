#include "sim/centralized/method_process.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace gossipsim {
namespace {

class MethodProcess final : public Process {
 public:
  MethodProcess(std::unique_ptr<Method> method, const Task& task)
      : method_(std::move(method)),
        task_(task),
        pass_(static_cast<double>(method_->updates_per_pass())) {}

  Pause advance(const Limits& limits) override {
    while (updates_ < std::min(limits.updates, limits.dispatches) && passes() < limits.passes) {
      // Asking may set a method to work, so it is not asked when even one update is too many.
      if (passes(1) > limits.time || passes(method_->updates_of_next_step()) > limits.time) {
        now_ = std::max(now_, limits.time);
        return Pause::kTime;
      }
      updates_ += method_->updates_of_next_step();
      method_->step();
      now_ = passes();
    }
    return Pause::kCount;
  }

  double now() const override { return now_; }
  bool is_idle() const override { return false; }
  Counters counters() const override {
    return {.updates = updates_, .dispatches = updates_, .passes = passes(), .busy = std::nan("")};
  }
  std::uint64_t updates_per_pass() const override { return method_->updates_per_pass(); }
  std::size_t estimates() const override { return 1; }
  std::size_t message_bytes() const override { return 1; }

  std::span<const double> iterate() const override { return as_span(method_->x()); }

  void copy_estimates(AgentIndex /*first*/, std::span<double> out) override {
    if (!task_.estimate_from) {
      std::ranges::copy(iterate(), out.begin());
      return;
    }
    if (std::exchange(estimated_at_, updates_) != updates_)
      estimate_ = task_.estimate_from(iterate());
    std::ranges::copy(estimate_, out.begin());
  }

 private:
  double passes(std::uint64_t more_updates = 0) const {
    return static_cast<double>(updates_ + more_updates) / pass_;
  }

  std::unique_ptr<Method> method_;
  const Task& task_;
  double pass_;
  std::uint64_t updates_ = 0;
  double now_ = 0;
  std::vector<double> estimate_;
  std::uint64_t estimated_at_ = kUnlimited;
};

}  // namespace

Launcher launch_method(const Setup& setup, MethodMaker make) {
  return [&model = setup.model(), make = std::move(make)](const Streams& streams,
                                                          TraceSink* /*trace*/) {
    std::unique_ptr<Method> method = make(streams.open(Purpose::kAlgorithm));
    if (!model.options.start.is_zero()) {
      Vector x = method->x();
      model.options.start.place(0, streams, model.problem ? model.problem->box() : Box{},
                                {x.data(), model.objective->dimension()});
      method->start_at(x);
    }
    return std::make_unique<MethodProcess>(std::move(method), model);
  };
}

}  // namespace gossipsim
