#pragma once
// The model of workload.yaml, bare, for the contenders: only their scheduling differs. A lost
// message is never scheduled, and the error is measured only at the end.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace bench {

constexpr double kRho = 1;
constexpr double kRelaxation = 0.5;
constexpr double kMeanWakeGap = 1;
constexpr double kMeanDelay = 0.1;
constexpr double kLoss = 0.05;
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
  double exponential(double mean) { return -mean * std::log(uniform()); }

 private:
  std::uint64_t state_ = 1;
};

/// As its receiver sees it. Opposite directions differ in their lowest bit.
struct Offer {
  std::uint32_t agent;
  std::uint32_t direction;
  double value;
};

class Torus {
 public:
  /// From the arguments AGENTS TIME.
  Torus(int argc, char** argv) {
    const auto side = static_cast<std::uint32_t>(
        argc > 2 ? std::lround(std::sqrt(std::strtod(argv[1], nullptr))) : 0);
    if (side < 3 || std::to_string(side * side) != argv[1]) {
      std::fputs("usage: AGENTS TIME, where AGENTS is a square of at least 9\n", stderr);
      std::exit(2);
    }
    end_time = std::strtod(argv[2], nullptr);
    agents_.reserve(std::size_t{side} * side);
    const auto at = [side](std::uint32_t row, std::uint32_t column) {
      return row % side * side + column % side;
    };
    for (std::uint32_t row = 0; row < side; ++row) {
      for (std::uint32_t column = 0; column < side; ++column) {
        agents_.push_back({0.5 + 1.5 * random.uniform(),
                           -3 + 6 * random.uniform(),
                           0,
                           {},
                           {at(row, column + 1), at(row, column + side - 1), at(row + 1, column),
                            at(row + side - 1, column)}});
      }
    }
  }

  std::uint32_t size() const { return agents_.size(); }

  /// Each of these two calls `send` with an offer, unless that is lost.
  template <class Send>
  void wake(std::uint32_t index, Send send) {
    ++events_;
    make_offer(index, random.bits() % kDegree, send);
  }
  template <class Send>
  void answer(const Offer& request, Send send) {
    make_offer(request.agent, request.direction, send);
    take(request);
  }

  void take(const Offer& offer) {
    ++events_;
    double& u = agents_[offer.agent].u[offer.direction];
    u += kRelaxation * (offer.value - u);
  }

  /// Prints the count of events and the error as JSON.
  void report() const {
    double weighted = 0;
    double total = 0;
    for (const Agent& agent : agents_) {
      weighted += agent.curvature * agent.center;
      total += agent.curvature;
    }
    double squares = 0;
    for (const Agent& agent : agents_) squares += std::pow(agent.x - weighted / total, 2);
    std::printf("{\"events\": %s, \"error\": %.17g}\n", std::to_string(events_).c_str(),
                squares / size());
  }

  Random random;
  double end_time = 0;

 private:
  /// The cost is curvature (x - center)^2 / 2.
  struct Agent {
    double curvature;
    double center;
    double x;
    std::array<double, kDegree> u;
    std::array<std::uint32_t, kDegree> neighbors;
  };

  template <class Send>
  void make_offer(std::uint32_t index, std::uint32_t direction, Send send) {
    Agent& agent = agents_[index];
    const double sum = agent.u[0] + agent.u[1] + agent.u[2] + agent.u[3];
    agent.x = (agent.curvature * agent.center + sum) / (agent.curvature + kRho * kDegree);
    if (random.uniform() >= kLoss)
      send(Offer{agent.neighbors[direction], direction ^ 1,
                 2 * kRho * agent.x - agent.u[direction]});
  }

  std::vector<Agent> agents_;
  std::uint64_t events_ = 0;
};

}  // namespace bench
