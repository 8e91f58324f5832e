// Federated averaging of McMahan et al.: each client takes K gradient steps from the server's x,
// and the server moves by the mean of their changes.

#include <cmath>
#include <cstddef>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/company.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/server_rounds.hpp"

namespace gossipsim {
namespace {

struct FedAvg {
  Federation federation;

  using Vec = PooledVector;
  using Memory = Nothing;
  static constexpr std::size_t kVectors = 1;

  static void on_start(auto& /*self*/, Memory& /*memory*/) {}
  static void begin_round(Memory& /*memory*/) {}
  static void invite(auto& self, LinkIndex link, auto header, const Vec& x, Memory /*memory*/) {
    self.send(link, header, x);
  }
  static void note(Memory& /*memory*/, const auto& /*answer*/) {}

  static void accept(Memory& /*memory*/, const auto& /*invitation*/) {}
  Vec train(auto& self, const Vec& x, Memory& /*memory*/) const {
    return federation.change_from(self, x, [&self](const Vec& y) { return self.gradient(y); });
  }
  static void answer(auto& self, LinkIndex link, auto header, const Vec& change,
                     Memory /*memory*/) {
    self.send(link, header, change);
  }
};

Launcher configure_fedavg(Setup& setup) {
  Federation federation(setup);
  // A round's progress grows with K γ, and the clients' drift with it.
  federation.step = setup.number("step", [&] {
    return step_for_a_server(setup) / std::sqrt(setup.model().options.local_steps);
  });
  warn_above(setup, "step", 2 / greatest_smoothness(setup.model()), "2/max L");
  const Attendance attendance(setup, federation, FedAvg::kVectors);
  warn_of_weak_rule(setup, federation.server, attendance.clients, federation.server_trains);
  return launch_in(setup, ServerRounds<FedAvg>{{federation}, attendance});
}

}  // namespace

AlgorithmType fedavg() {
  AlgorithmType type =
      method_with_server("fedavg", "federated averaging of McMahan et al., with a server",
                         Attendance::keys(), configure_fedavg);
  type.supports = type.supports + Feature::kRobustRule;
  return type;
}

}  // namespace gossipsim
