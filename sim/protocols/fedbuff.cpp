// FedBuff of Nguyen et al.: clients train at their own pace, and the server moves once its buffer
// of their changes is full. A change that is s versions old counts for 1/√(1 + s).

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/protocols/federation.hpp"
#include "sim/protocols/launch.hpp"

namespace gossipsim {
namespace {

struct FedBuff {
  Federation federation;
  std::uint64_t buffer;
  double patience;

  using Vec = PooledVector;
  enum Kind : std::uint8_t { kModel, kChange, kRequest };
  struct State {
    Vec x;         // These four are the server's.
    Vec buffered;  // On a client, its last change.
    std::uint64_t changes;
    std::uint32_t version;
    Vec held;  // The model to train from; then, on the server, its own change.
    std::uint32_t held_version;
    bool must_train;
    double asked_at;
  };
  using Link = Nothing;
  struct Header {
    std::uint32_t version;
    Kind kind;
  };
  static constexpr ProtocolTraits kTraits{.sends_at_every_wakeup = false,
                                          .takes_newest_only = true,
                                          .hooks = {.on_timer = true,
                                                    .readiness = true,
                                                    .answers_while_busy = true,
                                                    .server = true,
                                                    .exposed = true}};

  static std::string describe(Header header) {
    return std::array{"model", "change", "request"}.at(header.kind);
  }
  static bool answers_while_busy() { return true; }
  AgentIndex server() const { return federation.server; }
  const Vec& estimate(const State& state) const { return state.x; }
  static const Vec& exposed(const State& state) { return state.buffered; }
  Readiness readiness(auto& self) const { return {self.state().must_train, time_to_ask(self)}; }

  double time_to_ask(auto& self) const {
    return self.index() == server() ? kInfinity : self.state().asked_at + patience;
  }

  void on_start(auto& self) const {
    State& state = self.state();
    if (self.index() != server()) return;
    if (self.has_start()) state.x = self.start();
    self.broadcast(Header{0, kModel}, state.x);
    if (federation.server_trains) hold(state, state.x, 0);
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    if (std::exchange(state.must_train, false)) {
      state.held = federation.change_from(self, state.held,
                                          [&self](const Vec& y) { return self.gradient(y); });
      if (self.index() == server()) return self.set_timer(0, 0);  // It waits for this work.
      self.send(federation.link_to_server(self.index()), Header{state.held_version, kChange},
                state.held);
      swap(state.buffered, state.held);
      state.asked_at = self.now();
    } else if (self.now() >= time_to_ask(self)) {
      self.send(federation.link_to_server(self.index()), Header{0, kRequest});
      state.asked_at = self.now();
    }
  }

  void on_timer(auto& self, int /*tag*/) const {
    State& state = self.state();
    take_change(state, state.held, state.held_version);
    hold(state, state.x, state.version);
  }

  void on_message(auto& self, const auto& message) const {
    State& state = self.state();
    const auto [version, kind] = message.header;
    if (kind == kModel) return hold(state, message.vector(), version);
    if (kind == kChange) take_change(state, message.vector(), version);
    self.send(message.link, Header{state.version, kModel}, state.x);
  }

  static void hold(State& state, const auto& model, std::uint32_t version) {
    state.held = model;
    state.held_version = version;
    state.must_train = true;
  }

  void take_change(State& state, const auto& change, std::uint32_t version) const {
    // After a reset of the server, a client's version may be the later.
    const double age = std::abs(static_cast<double>(state.version) - version);
    state.buffered += change / std::sqrt(1 + age);
    if (++state.changes % buffer != 0) return;
    state.x += federation.server_step / static_cast<double>(buffer) * state.buffered;
    state.buffered = Vec();
    ++state.version;
  }
};

Launcher configure_fedbuff(Setup& setup) {
  constexpr std::size_t kUsualBuffer = 10;
  const Model& model = setup.model();
  Federation federation(setup);
  const std::size_t trainers = federation.clients() + (federation.server_trains ? 1 : 0);
  const std::uint64_t buffer =
      setup.find("buffer") != nullptr ? setup["buffer"].count() : std::min(kUsualBuffer, trainers);
  federation.step = setup.number("step", [&] {
    const double usual_age = static_cast<double>(trainers) / static_cast<double>(buffer);
    return step_for_a_server(setup) / static_cast<double>(model.options.local_steps) /
           std::sqrt(1 + usual_age);
  });
  warn_above(setup, "step", 2 / greatest_smoothness(model), "2/max L");
  return launch_in(setup,
                   FedBuff{federation, buffer,
                           answer_times(model, federation, federation.clients(), 1).patience});
}

}  // namespace

AlgorithmType fedbuff() {
  return method_with_server(
      "fedbuff", "FedBuff of Nguyen et al., with a server that waits for nobody",
      {optional("buffer", shape::count(1), "changes for one move; else 10, or all if fewer")},
      configure_fedbuff);
}

}  // namespace gossipsim
