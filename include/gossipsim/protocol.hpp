#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include <gossipsim/common.hpp>

namespace gossipsim::api {

/// All that an agent can see and do. It is valid only during the call that it is passed to. The
/// agent's cost is f + g, where f is smooth. Its links are numbered from 0 to degree() − 1.
class Agent {
 public:
  virtual std::size_t dimension() const = 0;
  virtual std::size_t degree() const = 0;
  /// The neighbour that `neighbor_selection` chose. Only in on_wake, and with a degree above 0.
  virtual std::size_t chosen_link() const = 0;
  /// One of 0 ... count − 1, from the run's seed.
  virtual std::uint64_t random_below(std::uint64_t count) = 0;

  /// A Lipschitz constant of ∇f.
  virtual double smoothness() const = 0;
  /// out = ∇f(x).
  virtual void gradient(const ConstView& x, View out) = 0;
  /// x = prox[step (f + g)](point); the old x is the first guess.
  virtual void prox(double step, const ConstView& point, View x) = 0;
  /// x = prox[step g](x).
  virtual void prox_penalty(double step, View x) = 0;
  /// Counts one primal step. Tolerances and divergence are checked as these add up.
  virtual void count_update() = 0;

  /// Sends up to two vectors and a number. `kind` is yours to define.
  virtual void send(std::size_t link, int kind, std::initializer_list<ConstView> vectors,
                    double number = 0) = 0;

 protected:
  ~Agent() = default;
};

/// Valid only during on_message. A vector that was not sent is empty.
struct Message {
  std::size_t link;
  /// Above 0, and larger for a message sent later. Messages may overtake each other.
  std::uint64_t stamp;
  int kind;
  double number;
  Eigen::Map<const Vector> first;
  Eigen::Map<const Vector> second;
};

/// One agent's state machine. Each agent of each run has its own, and gets a new one after a reset.
/// Runs share threads, so two objects must share nothing that changes.
class Protocol {
 public:
  virtual ~Protocol() = default;

  virtual void on_wake(Agent& self) = 0;
  virtual void on_message(Agent& self, const Message& message) = 0;
  /// The agent's present guess at the minimizer.
  virtual const Vector& estimate() const = 0;
};

/// A `type` under `algorithms`.
struct ProtocolType {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
  std::function<std::unique_ptr<Protocol>(Agent&, const Values&)> make;
  /// What a replay calls the messages of kind 0, 1, ...
  std::vector<std::string> message_names = {};
};

}  // namespace gossipsim::api
