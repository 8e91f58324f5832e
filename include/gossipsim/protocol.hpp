#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <gossipsim/common.hpp>
#include <gossipsim/setting.hpp>

namespace gossipsim::api {

/// All that an agent can see and do. It is valid only during the call that it is passed to. The
/// agent's cost is f + g, where f is smooth. Its links are numbered from 0 to degree() − 1.
class Agent {
 public:
  virtual std::size_t dimension() const = 0;
  virtual std::size_t degree() const = 0;
  /// The neighbour that `neighbor_selection` chose. Only in on_wake, and with a degree above 0.
  /// It is an outgoing link, and if there is one on which it can send, one of those.
  virtual std::size_t chosen_link() const = 0;
  /// One of 0 ... count − 1, from the run's seed.
  virtual std::uint64_t random_below(std::uint64_t count) = 0;

  /// A Lipschitz constant of ∇f; more, with `batch`.
  virtual double smoothness() const = 0;
  /// out = ∇f(x), or with `batch` its estimate.
  virtual void gradient(const ConstView& x, View out) = 0;
  /// x = prox[step (f + g)](point); the old x is the first guess.
  virtual void prox(double step, const ConstView& point, View x) = 0;
  /// x = prox[step g](x).
  virtual void prox_penalty(double step, View x) = 0;
  /// Counts one primal step, which takes the time of `compute`. Tolerances and divergence are
  /// checked as these add up.
  virtual void count_update() = 0;

  /// Sends any number of vectors, and a number. `kind` is yours to define; of the messages of one
  /// link and kind that wait for a busy agent, only the newest is kept unless `compute.inbox` is
  /// all.
  virtual void send(std::size_t link, int kind, std::initializer_list<ConstView> vectors,
                    double number = 0) = 0;

  // The rest have bodies only so that a stand-in for Agent in your tests need not have them all.

  /// The same for a list that is made as the program runs.
  virtual void send(std::size_t /*link*/, int /*kind*/, const std::vector<Vector>& /*vectors*/,
                    double /*number*/ = 0) {
    missing();
  }
  /// Sends on every link that it can.
  virtual void broadcast(int /*kind*/, std::initializer_list<ConstView> /*vectors*/,
                         double /*number*/ = 0) {
    missing();
  }
  virtual void broadcast(int /*kind*/, const std::vector<Vector>& /*vectors*/,
                         double /*number*/ = 0) {
    missing();
  }

  /// Its place among the agents, from 0, and its id as the scenario has it.
  virtual std::size_t index() const { missing(); }
  virtual std::string id() const { missing(); }
  virtual double now() const { missing(); }
  virtual std::size_t neighbor_degree(std::size_t /*link*/) const { missing(); }
  /// W_vw, by `weights`. What the links leave of 1 is the agent's weight on itself.
  virtual double mixing_weight(std::size_t /*link*/) const { missing(); }

  /// Uniform in (0, 1), and standard normal, from the run's seed.
  virtual double random_real() { missing(); }
  virtual double random_normal() { missing(); }

  /// Calls on_timer after `delay`, which is above 0, in place of any earlier timer with this tag. A
  /// timer waits while its agent is down or busy, and a reset cancels it.
  virtual void set_timer(int /*tag*/, double /*delay*/) { missing(); }
  virtual void cancel_timer(int /*tag*/) { missing(); }

  /// Where its x should start, by `problem.start` and `problem.bounds`.
  virtual Vector start() const { missing(); }
  /// x = prox[step g](x − step ∇f(x)), `local_steps` times, each counted as an update.
  virtual void descend(double /*step*/, View /*x*/) { missing(); }  // NOLINT(performance-*)
  /// Q(x), by `compression`. Every vector that is sent passes Q, except one that this has returned
  /// during the same handler. So a method can know what its neighbours get.
  virtual Vector compress(const ConstView& /*x*/) { missing(); }

  /// Every link is both, unless the graph is directed. Sending against a link is an error.
  virtual bool is_outgoing(std::size_t /*link*/) const { missing(); }
  virtual bool is_incoming(std::size_t /*link*/) const { missing(); }
  /// The same, and with `network.aware` only while the link is up that way. What is sent on any
  /// other link never leaves. In on_round, on a graph that changes by round, `can_hear` and
  /// `mixing_weight` are of this round's graph, and `can_send` is of the next.
  virtual bool can_send(std::size_t /*link*/) const { missing(); }
  virtual bool can_hear(std::size_t /*link*/) const { missing(); }

  /// How many rows of data it holds; 1 for a cost without data.
  virtual std::size_t rows() const { missing(); }
  /// f(x), on all its rows.
  virtual double value(const ConstView& /*x*/) { missing(); }
  /// So many standard normal draws.
  Vector random_normal(std::size_t size) {
    Vector draws(size);
    for (double& draw : draws) draw = random_normal();
    return draws;
  }

  /// Whether the agent at the other end is present. If not, nothing can be sent on that link.
  virtual bool has_neighbor(std::size_t /*link*/) const { missing(); }
  /// Its row of W x, or what the rule of `aggregate` gives in its place. `heard` has a vector for
  /// each link; that of an absent neighbour, or of a link that this round lacks, is not read.
  virtual Vector aggregate(const ConstView& /*own*/, const std::vector<Vector>& /*heard*/) {
    missing();
  }

 protected:
  ~Agent() = default;

 private:
  [[noreturn]] static void missing() { throw std::logic_error("this Agent lacks that member"); }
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
  /// All that were sent, those two included.
  std::vector<Eigen::Map<const Vector>> vectors = {};
};

/// One agent's state machine. Each agent of each run has its own, and gets a new one after a reset
/// or a join. Runs share threads, so two objects must share nothing that changes.
class Protocol {
 public:
  virtual ~Protocol() = default;

  virtual void on_wake(Agent& self) = 0;
  virtual void on_message(Agent& self, const Message& message) = 0;
  virtual void on_timer(Agent& /*self*/, int /*tag*/) {}
  /// The agent's present guess at the minimizer.
  virtual const Vector& estimate() const = 0;
  /// When the agent at the other end of a link has left or joined: at once, or as soon as this one
  /// is neither down nor at work.
  virtual void on_neighbor(Agent& /*self*/, std::size_t /*link*/, bool /*has_joined*/) {}
};

/// One round of a synchronous method. It is valid only during on_round.
class Round {
 public:
  /// How many rounds this agent has made before.
  virtual std::uint64_t number() const = 0;
  /// A vector that this neighbour published in the round before; zero in round 0, and on a link
  /// that this round's graph lacks.
  virtual Eigen::Map<const Vector> heard(std::size_t link, std::size_t index = 0) const = 0;
  /// What every neighbour hears in its next round. The last call of a round counts, and
  /// nothing carries over from the round before.
  virtual void publish(std::initializer_list<ConstView> vectors) = 0;
  virtual void publish(const std::vector<Vector>& vectors) = 0;

 protected:
  ~Round() = default;
};

/// One agent of a method in rounds. The built-in synchronizer carries its messages, so its iterates
/// are the same on any network. It sends nothing itself, and sets no timers.
class RoundProtocol {
 public:
  virtual ~RoundProtocol() = default;

  virtual void on_round(Agent& self, Round& round) = 0;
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

  /// In place of `make`, for a method in rounds. It gets `resend` and `barrier`, and refuses
  /// resets.
  std::function<std::unique_ptr<RoundProtocol>(Agent&, const Values&)> make_rounds = {};
  /// Ignore a message that a later one on its link has overtaken.
  bool newest_only = false;
  /// Why it cannot run there, as in "needs smooth costs"; empty if it can.
  std::function<std::string(const Setting&)> objection = {};
  /// What the user should hear about these parameters; empty if nothing.
  std::function<std::string(const Setting&, const Values&)> warning = {};
  /// The vectors that it keeps, by which a run that cannot fit in memory is refused beforehand.
  std::size_t vectors_per_agent = 1;
  std::size_t vectors_per_link = 0;
  /// With `compute`: messages are handled at once, also while the agent computes, and what a
  /// handler sends before it counts a step leaves at once. Not for a method in rounds.
  bool answers_while_busy = false;
};

}  // namespace gossipsim::api
