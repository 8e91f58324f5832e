#pragma once
// What steps need to know of mixing over a directed or changing graph.

#include <vector>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// By C, which gives each receiver an equal share, or by W.
enum class Mixing { kPush, kSymmetric };

/// With λ the second largest eigenvalue, in size, of the product over a period of B rounds.
struct Spreading {
  double gap = 1;   ///< (1 − |λ|)/B: how fast a disagreement fades.
  double turn = 1;  ///< |1 − λ|/B: how fast it changes, which is more where it goes in circles.
  /// Each agent's least w in the long run, where w starts at 1 and is mixed.
  std::vector<double> least_weights;

  /// Gradient tracking is fastest near γM = this, and a few times more makes it unstable.
  double tracking_rate() const { return gap * gap / turn; }
};

/// An estimate, by power iteration.
Spreading find_spreading(const Model& model, Mixing mixing);

/// The curvature that a tracking method's step must allow for.
double tracked_curvature(const Model& model, AgentIndex agent);
double mean_tracked_curvature(const Model& model);

/// min w_v/L_v. An agent's own gradient alone turns a step of twice this unstable.
double least_weight_per_smoothness(const Model& model, const Spreading& spreading);

}  // namespace gossipsim
