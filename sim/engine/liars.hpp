#pragma once
// The adversary of one run, which alone sees others' states, and its built-in attacks.

#include <span>
#include <vector>

#include "core/random/rng.hpp"
#include "sim/engine/running_moments.hpp"
#include "sim/engine/timeline.hpp"

namespace gossipsim {

struct World;

class Liars {
 public:
  /// `expose` gives what an agent would tell of itself, which is mostly its estimate. It returns
  /// false for a server.
  Liars(const World& world, const RunningMoments::Reader& expose);
  Liars(const Liars&) = delete;
  Liars& operator=(const Liars&) = delete;

  /// To be called whenever what the agent exposes, or whether it counts, may have changed.
  void note_change(AgentIndex agent) { honest_.note_change(agent); }

  const World& world() const { return world_; }
  Rng& rng() { return rng_; }
  RunningMoments& honest() { return honest_; }
  /// Copies what an agent exposes. Returns whether that is one of the honest vectors.
  bool read(AgentIndex agent, std::span<double> out) const;

 private:
  const World& world_;
  RunningMoments::Reader expose_;
  RunningMoments honest_;
  Rng rng_;
};

namespace lies {

Lie constant(double value);
Lie gaussian(double deviation);
Lie sign_flip();
Lie alie(double z);
Lie dissensus(double epsilon);

}  // namespace lies
}  // namespace gossipsim
