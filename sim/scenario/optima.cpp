#include "sim/scenario/optima.hpp"

namespace gossipsim {

std::shared_ptr<const Optimum> Optima::of(const Subject& subject, const Problem& problem) {
  constexpr std::size_t kMostOptima = 2'000;
  constexpr std::size_t kMostBytes = 32'000'000;
  if (subject == Subject{}) return of_all_;
  std::unique_lock lock(mutex_);
  if (const auto found = known_.find(subject); found != known_.end()) return found->second;
  lock.unlock();
  auto optimum = std::make_shared<const Optimum>(problem.solve());
  lock.lock();
  if ((subject.second == 0 || do_periods_repeat_) && known_.size() < kMostOptima &&
      bytes_ < kMostBytes) {
    bytes_ += sizeof(double) * (optimum->x.size() + subject.first.size());
    known_.emplace(subject, optimum);
  }
  return optimum;
}

}  // namespace gossipsim
