// The model of workload.yaml on ns-3's scheduler and nothing else of ns-3: no nodes, no packets,
// and a faster generator than its own. A lost message is never scheduled, and the error is measured
// only at the end. Prints the count of events and that error as JSON.

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

#include <ns3/command-line.h>
#include <ns3/nstime.h>
#include <ns3/object-factory.h>
#include <ns3/simulator.h>

namespace {

constexpr double kRho = 1;
constexpr double kRelaxation = 0.5;
constexpr double kMeanWakeGap = 1;
constexpr double kMeanDelay = 0.1;
constexpr double kLoss = 0.05;
constexpr double kTicksPerSecond = 1e9;
constexpr std::uint32_t kDegree = 4;

/// SplitMix64.
class Random {
 public:
  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }
  double uniform() { return (static_cast<std::int64_t>(bits() >> 12) + 0.5) * 0x1p-52; }

  /// In whole ticks, since ns3::Seconds converts through slow 128-bit arithmetic.
  ns3::Time exponential(double mean) {
    return ns3::TimeStep(static_cast<std::int64_t>(-mean * kTicksPerSecond * std::log(uniform())));
  }

 private:
  std::uint64_t state_ = 1;
};

/// The cost is curvature (x - center)^2 / 2. Opposite directions differ in their lowest bit.
struct Agent {
  double curvature;
  double center;
  double x;
  std::array<double, kDegree> u;
  std::array<std::uint32_t, kDegree> neighbors;
};

class Torus {
 public:
  explicit Torus(std::uint32_t side) {
    agents_.reserve(std::size_t{side} * side);
    const auto at = [side](std::uint32_t row, std::uint32_t column) {
      return row % side * side + column % side;
    };
    for (std::uint32_t row = 0; row < side; ++row) {
      for (std::uint32_t column = 0; column < side; ++column) {
        Agent agent{0.5 + 1.5 * random_.uniform(), -3 + 6 * random_.uniform(), 0, {}, {}};
        agent.neighbors = {at(row, column + 1), at(row, column + side - 1), at(row + 1, column),
                           at(row + side - 1, column)};
        agents_.push_back(agent);
        set_alarm(at(row, column));
      }
    }
  }

  std::uint64_t events() const { return events_; }

  double error() const {
    double weighted = 0;
    double total = 0;
    for (const Agent& agent : agents_) {
      weighted += agent.curvature * agent.center;
      total += agent.curvature;
    }
    double squares = 0;
    for (const Agent& agent : agents_) squares += std::pow(agent.x - weighted / total, 2);
    return squares / agents_.size();
  }

 private:
  void set_alarm(std::uint32_t index) {
    ns3::Simulator::Schedule(random_.exponential(kMeanWakeGap), &Torus::on_wake, this, index);
  }

  template <class Handler>
  void send_offer(Agent& agent, std::uint32_t direction, Handler handler) {
    const double sum = agent.u[0] + agent.u[1] + agent.u[2] + agent.u[3];
    agent.x = (agent.curvature * agent.center + sum) / (agent.curvature + kRho * kDegree);
    if (random_.uniform() < kLoss) return;
    ns3::Simulator::Schedule(random_.exponential(kMeanDelay), handler, this,
                             agent.neighbors[direction], direction ^ 1,
                             2 * kRho * agent.x - agent.u[direction]);
  }

  void on_wake(std::uint32_t index) {
    ++events_;
    send_offer(agents_[index], random_.bits() % kDegree, &Torus::on_request);
    set_alarm(index);
  }

  void on_request(std::uint32_t index, std::uint32_t direction, double offer) {
    send_offer(agents_[index], direction, &Torus::take_offer);
    take_offer(index, direction, offer);
  }

  void take_offer(std::uint32_t index, std::uint32_t direction, double offer) {
    ++events_;
    double& u = agents_[index].u[direction];
    u += kRelaxation * (offer - u);
  }

  Random random_;
  std::vector<Agent> agents_;
  std::uint64_t events_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  std::uint32_t agents = 1024;
  double time = 4000;
  std::string scheduler = "PriorityQueue";
  ns3::CommandLine options;
  options.AddValue("agents", "A square, at least 9", agents);
  options.AddValue("time", "When to stop", time);
  options.AddValue("scheduler", "PriorityQueue, Heap, Map, Calendar or List", scheduler);
  options.Parse(argc, argv);
  const auto side = static_cast<std::uint32_t>(std::lround(std::sqrt(agents)));
  if (side < 3 || side * side != agents) {
    std::fprintf(stderr, "agents is %u, but must be a square of at least 9\n", agents);
    return 2;
  }

  ns3::Simulator::SetScheduler(ns3::ObjectFactory("ns3::" + scheduler + "Scheduler"));
  // Until its first run, ns-3 files every Time in a set, which would slow the set-up.
  ns3::Simulator::Run();
  Torus torus(side);
  ns3::Simulator::Stop(ns3::Seconds(time));
  ns3::Simulator::Run();
  // The process ends without Simulator::Destroy, which would spend time draining the queue.
  std::printf("{\"events\": %s, \"error\": %.17g}\n", std::to_string(torus.events()).c_str(),
              torus.error());
}
