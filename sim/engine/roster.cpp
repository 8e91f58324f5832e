#include "sim/engine/roster.hpp"

namespace gossipsim {

Roster::Roster(const Timeline& timeline, std::size_t agents)
    : timeline_(timeline),
      agents_(agents),
      absent_(timeline.changes_members() ? agents : 0),
      lying_(timeline.adversary ? agents : 0) {
  for (const AgentIndex agent : timeline.absent_at_first) absent_[agent] = true;
  if (!timeline.adversary || timeline.adversary->from > 0) return;
  for (const AgentIndex agent : timeline.adversary->agents) lying_[agent] = true;
}

const Timeline::Turn& Roster::take_turn() {
  using Kind = Timeline::Turn::Kind;
  const Timeline::Turn& turn = timeline_.turns[turns_++];
  (turn.kind == Kind::kLies ? lying_ : absent_)[turn.agent] = turn.kind != Kind::kJoins;
  return turn;
}

void Roster::take_instant() {
  for (const double instant = next_time(); next_time() == instant;) take_turn();
}

std::vector<AgentIndex> Roster::those(bool that_count) const {
  std::vector<AgentIndex> agents;
  for (AgentIndex agent = 0; agent < agents_; ++agent) {
    if (counts(agent) == that_count) agents.push_back(agent);
  }
  return agents;
}

}  // namespace gossipsim
