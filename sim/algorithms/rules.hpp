#pragma once

namespace gossipsim {

inline constexpr int kNewestBehavior = 3;

/// What the key `behavior` stands for, as docs/upgrading.md lists it. A study keeps the rules that
/// it began with, so that it never mixes two kinds of runs. Code asks for a rule, never the number.
struct Rules {
  int behavior = kNewestBehavior;

  bool steps_follow_curvature = behavior >= 2;
  bool gain_allows_for_delay = behavior >= 2;
  bool resends_on_request = behavior >= 2;
  bool holds_targets = behavior >= 2;
  bool checks_every_pass = behavior >= 2;
  bool fits_rate_to_checks = behavior >= 2;
  bool refines_samples = behavior >= 2;
  bool drops_repeated_points = behavior >= 2;
  bool keeps_ties_exact = behavior >= 2;
  bool plots_gossip_connectivity = behavior >= 2;

  bool gap_is_of_agents = behavior >= 3;
  bool doubts_reference = behavior >= 3;
  bool only_targets_are_reached = behavior >= 3;
  bool ranks_by_direction = behavior >= 3;
  bool tunes_by_own_measure = behavior >= 3;
  bool ends_futile_runs = behavior >= 3;
  bool ignores_null_directions = behavior >= 3;
  bool pilots_every_method = behavior >= 3;
  bool bounds_steps_by_round = behavior >= 3;
  bool tunes_multiples_of_auto = behavior >= 3;
  bool ignores_instant_sending = behavior >= 3;
  bool bounds_scatter_in_order = behavior >= 3;
};

}  // namespace gossipsim
