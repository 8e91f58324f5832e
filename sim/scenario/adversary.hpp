#pragma once
// The key `adversary`.

#include <vector>

#include "core/support/remarks.hpp"
#include "sim/algorithms/algorithm.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {

/// It makes no Lie if the attackers train on flipped labels instead.
using AttackRecipe = Recipe<Lie(const Node&)>;

std::vector<AttackRecipe> attack_types();
Shape adversary_shape(const std::vector<AttackRecipe>& attacks);

/// Into the model's timeline, unless it has no agents.
void add_adversary(const Node& adversary, const std::vector<AttackRecipe>& attacks,
                   const Streams& streams, Model& model, Remarks& remarks);

/// Says so where an attack meets a method that it was not meant for.
void note_unusual_victim(const Node& algorithm, const AlgorithmType& type, const Model& model,
                         Remarks& remarks);

}  // namespace gossipsim
