#pragma once

#include <string>

#include "sim/engine/agent_view.hpp"
#include "sim/protocols/gains.hpp"
#include "sim/protocols/request_reply.hpp"

namespace gossipsim {

/// The exchange of Boyd et al., with the step of `Method` before each agent's part in it. The reply
/// carries what was taken rather than the mean, so delay alone leaves the sum of the x unchanged.
template <class Method, class Vec>
struct PairwiseAveraging {
  Gains gains;
  Method method{};

  using State = typename Method::State;
  using Link = Nothing;
  using Header = Turn;
  static constexpr ProtocolTraits kTraits{.chooses_neighbor = true,
                                          .is_linear = true,
                                          .hooks = {.on_new_value = Method::kStartsAtValue}};

  static std::string describe(Header header) { return name_of(header); }

  void on_start(auto& self) const { method.on_start(self); }

  void on_wake(auto& self) const {
    method.before_request(self);
    if (self.degree() > 0) self.send(self.chosen_link(), Header::kRequest, self.state().x);
  }

  void on_message(auto& self, const auto& message) const {
    Vec& x = self.state().x;
    if (message.header == Header::kReply) {
      x += message.vector();
      return;
    }
    method.before_reply(self);
    const Vec moved = gains.on(self.arc(message.link)) * (x - message.vector());
    x -= moved;
    self.send(message.link, Header::kReply, moved);
  }

  static void on_new_value(auto& self, const Vec& shift) requires Method::kStartsAtValue {
    self.state().x += shift;
  }

  const Vec& estimate(const State& state) const { return state.x; }
};

}  // namespace gossipsim
