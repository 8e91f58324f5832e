#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// When a synchronous method may begin a round, and how it makes up for lost messages. Both are
/// settled before a run, like the steps.
class RoundRules {
 public:
  /// An agent that lacks a round asks after `first_wait`, and then ever less often.
  struct Patience {
    double first_wait;
    double growth;
    double longest_wait;
    /// A request that comes sooner than this after a round has left may have crossed it.
    double round_trip;
  };

  /// A method's own keys, with `resend` and `barrier`.
  static std::vector<Key> keys(std::vector<Key> own = {});
  static bool are_taken_by(const Variant& method);
  /// `vectors` are those of a message.
  explicit RoundRules(const Setup& setup, std::size_t vectors = 1);

  bool has_start() const { return has_start_; }
  bool has_barrier() const { return has_barrier_; }
  bool resends_always() const { return resends_always_; }
  /// False if nothing can be lost, or if nobody asks.
  bool is_on_request() const { return tables_ != nullptr; }

  /// These three need is_on_request().
  const Patience& patience(AgentIndex agent) const { return tables_->patience[agent]; }
  bool may_miss(ArcIndex arc) const { return tables_->may_miss[arc]; }
  /// Whether a message may leave noticeably later than its handler ran.
  bool leaves_late() const { return tables_->leaves_late; }

 private:
  struct Tables {
    std::vector<Patience> patience;
    std::vector<bool> may_miss;  // Whether what an arc's target sends back can be lost.
    bool leaves_late = true;
  };

  bool has_start_;
  bool has_barrier_;
  bool resends_always_;
  std::shared_ptr<const Tables> tables_;
};

}  // namespace gossipsim
