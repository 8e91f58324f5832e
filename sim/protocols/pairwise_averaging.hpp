#pragma once

#include <string>

#include "sim/engine/agent.hpp"
#include "sim/protocols/request_reply.hpp"

namespace gossipsim {

/// The exchange of Boyd et al., with the step of `Method` before each agent's part in it. The reply
/// carries what was taken rather than the mean, so delay alone leaves the sum of the x unchanged.
template <class Method, class Vec>
struct PairwiseAveraging : Method {
  using typename Method::State;
  using Link = Nothing;
  using Header = Turn;
  static constexpr std::size_t kVectors = 1;
  static constexpr bool kChoosesNeighbor = true;

  static std::string describe(Header header) { return name_of(header); }

  void on_wake(auto& self) const {
    Method::before_exchange(self);
    if (self.degree() > 0) self.send(self.chosen_link(), Header::kRequest, self.state().x);
  }

  void on_message(auto& self, const auto& message) const {
    Vec& x = self.state().x;
    if (message.header == Header::kReply) {
      x += message.vector();
      return;
    }
    Method::before_exchange(self);
    const Vec half_difference = (x - message.vector()) / 2;
    x -= half_difference;
    self.send(message.link, Header::kReply, half_difference);
  }

  const Vec& estimate(const State& state) const { return state.x; }
};

}  // namespace gossipsim
