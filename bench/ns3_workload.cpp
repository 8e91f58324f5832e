// The workload on ns-3's scheduler and nothing else of ns-3: no nodes, no packets, and a faster
// generator than its own. Arguments: AGENTS TIME SCHEDULER.

#include <cstdint>
#include <string>

#include <ns3/nstime.h>
#include <ns3/object-factory.h>
#include <ns3/simulator.h>

#include "torus.hpp"

namespace {

class Scheduled {
 public:
  explicit Scheduled(bench::Torus& torus) : torus_(torus) {
    for (std::uint32_t index = 0; index < torus.size(); ++index) set_alarm(index);
  }

 private:
  // In whole ticks, since ns3::Seconds converts through slow 128-bit arithmetic.
  ns3::Time after(double mean) {
    return ns3::TimeStep(static_cast<std::int64_t>(1e9 * torus_.random.exponential(mean)));
  }

  void set_alarm(std::uint32_t index) {
    ns3::Simulator::Schedule(after(bench::kMeanWakeGap), &Scheduled::on_wake, this, index);
  }

  auto sending_to(void (Scheduled::*handler)(bench::Offer)) {
    return [this, handler](const bench::Offer& offer) {
      ns3::Simulator::Schedule(after(bench::kMeanDelay), handler, this, offer);
    };
  }

  void on_wake(std::uint32_t index) {
    torus_.wake(index, sending_to(&Scheduled::on_request));
    set_alarm(index);
  }
  void on_request(bench::Offer offer) { torus_.answer(offer, sending_to(&Scheduled::on_reply)); }
  void on_reply(bench::Offer offer) { torus_.take(offer); }

  bench::Torus& torus_;
};

}  // namespace

int main(int argc, char** argv) {
  bench::Torus torus(argc, argv);
  ns3::Simulator::SetScheduler(ns3::ObjectFactory(
      std::string("ns3::") + (argc > 3 ? argv[3] : "PriorityQueue") + "Scheduler"));
  // Until its first run, ns-3 files every Time in a set, which would slow the set-up.
  ns3::Simulator::Run();
  const Scheduled scheduled(torus);
  ns3::Simulator::Stop(ns3::Seconds(torus.end_time));
  ns3::Simulator::Run();
  // The process ends without Simulator::Destroy, which would spend time draining the queue.
  torus.report();
}
