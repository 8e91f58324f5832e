// The workload's draws and arithmetic with no queue: each delay is drawn, and then not waited for.

#include "torus.hpp"

int main(int argc, char** argv) {
  bench::Torus torus(argc, argv);
  const double gap = bench::kMeanWakeGap / torus.size();
  double delays = 0;
  for (double now = 0; (now += torus.random.exponential(gap)) <= torus.end_time;) {
    torus.wake((torus.random.bits() >> 32) * torus.size() >> 32, [&](const bench::Offer& request) {
      delays += torus.random.exponential(bench::kMeanDelay);
      torus.answer(request, [&](const bench::Offer& reply) {
        delays += torus.random.exponential(bench::kMeanDelay);
        torus.take(reply);
      });
    });
  }
  torus.report();
  return delays >= 0 ? 0 : 1;  // Uses the draws, so that the compiler keeps them.
}
