#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "sim/engine/agent.hpp"

namespace gossipsim {

/// The last two rounds of one vector. Round 0 is zero, and known without a message.
template <class Vec>
class RoundStore {
 public:
  bool holds(std::uint64_t round) const { return rounds_[round % 2] == round; }
  const Vec& operator[](std::uint64_t round) const { return values_[round % 2]; }

  /// Ignores a repeat, and a round that a later one has already replaced.
  void keep(std::uint64_t round, const auto& value) {
    if (round <= rounds_[round % 2]) return;
    rounds_[round % 2] = round;
    values_[round % 2] = value;
  }

 private:
  std::array<Vec, 2> values_{};
  std::array<std::uint64_t, 2> rounds_{};
};

/// Turns a method in rounds into a protocol with no global barrier. The iterates are the same on
/// any network; delay, loss and slow agents cost only time.
///
/// `Method` has a `State` with the member `x`, which is what neighbours are sent, and
///
///     void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const;
///
/// which computes round + 1, where `heard(link)` is that neighbour's x of `round`.
template <class Method, class Vec>
struct Synchronizer : Method {
  struct State {
    typename Method::State method;
    Vec previous_x;
    std::uint64_t round;
  };
  using Link = RoundStore<Vec>;
  struct Header {
    std::uint64_t round;
  };
  static constexpr std::size_t kVectors = 1;
  static constexpr bool kChoosesNeighbor = false;

  static std::string describe(Header header) {
    return "round-" + std::to_string(header.round) + " estimate";
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    const std::uint64_t round = state.round;
    if (std::ranges::all_of(self.links(),
                            [round](const Link& link) { return link.holds(round); })) {
      state.previous_x = state.method.x;
      const auto heard = [&self, round](LinkIndex link) -> const Vec& {
        return self.link(link)[round];
      };
      Method::advance(self, state.method, round, heard);
      ++state.round;
    } else if (round > 1) {
      // A neighbour may be one round behind, and waiting for a message that was lost.
      self.broadcast({round - 1}, state.previous_x);
    }
    self.broadcast({state.round}, state.method.x);
  }

  void on_message(auto& self, const auto& message) const {
    self.link(message.link).keep(message.header.round, message.vector());
  }

  const Vec& estimate(const State& state) const { return state.method.x; }
};

/// Σ_w (x − x_w). Summing differences gives exactly zero at consensus, so duals do not drift.
template <class Vec>
Vec disagreement(auto& self, const Vec& x, const auto& heard) {
  Vec sum{};
  for (LinkIndex link = 0; link < self.degree(); ++link) sum += x - heard(link);
  return sum;
}

}  // namespace gossipsim
