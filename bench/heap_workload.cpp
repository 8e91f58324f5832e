// The workload as one would first write it: every event in one std::priority_queue.

#include <cstdint>
#include <queue>

#include "torus.hpp"

namespace {

enum class Kind { kWake, kRequest, kReply };

struct Event {
  double time;
  Kind kind;
  bench::Offer offer;

  bool operator<(const Event& other) const { return time > other.time; }
};

}  // namespace

int main(int argc, char** argv) {
  bench::Torus torus(argc, argv);
  std::priority_queue<Event> queue;
  double now = 0;
  const auto set_alarm = [&](std::uint32_t index) {
    queue.push({now + torus.random.exponential(bench::kMeanWakeGap), Kind::kWake, {index, 0, 0}});
  };
  const auto sending = [&](Kind kind) {
    return [&, kind](const bench::Offer& offer) {
      queue.push({now + torus.random.exponential(bench::kMeanDelay), kind, offer});
    };
  };
  for (std::uint32_t index = 0; index < torus.size(); ++index) set_alarm(index);
  while (queue.top().time <= torus.end_time) {
    const Event event = queue.top();
    queue.pop();
    now = event.time;
    if (event.kind == Kind::kWake) {
      torus.wake(event.offer.agent, sending(Kind::kRequest));
      set_alarm(event.offer.agent);
    } else if (event.kind == Kind::kRequest) {
      torus.answer(event.offer, sending(Kind::kReply));
    } else {
      torus.take(event.offer);
    }
  }
  torus.report();
}
